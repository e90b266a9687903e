//! References that cross between the fields that an old program knows and those that it keeps.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::Arc,
};

use polywire::{Format, UnknownFields, format::Orleans, from_slice, to_vec};
use polywire_tests::{count_allocations, dotnet::all_orleans_vectors, to_hex};

use crate::{Shared, decode, reread, twins::*, vector, writes};

polywire_tests::polywire_types! {
    /// A `Parcel` that knows only where it goes.
    pub struct OldParcel { #[field(2)] pub to: Option<Shared<Address>>, #[field(unknown)] pub rest: UnknownFields }

    /// A `Folder` from before folders knew their parents.
    pub struct OldFolder {
        #[field(0)] pub name: String,
        #[field(2)] pub children: Vec<OldFolder>,
        #[field(unknown)] pub rest: UnknownFields,
    }

    struct Empty { #[field(unknown)] rest: UnknownFields }
    struct OldList { #[field(0)] items: Vec<String>, #[field(unknown)] rest: UnknownFields }
    struct NewList { #[field(0)] items: Vec<String>, #[field(1)] favourite: String }
    struct Middle { #[field(2)] address: Weak<Address>, #[field(unknown)] rest: UnknownFields }
    struct Unrelated { #[field(0)] address: Arc<Address>, #[field(unknown)] rest: UnknownFields }
}

fn parcel_to_itself() -> Parcel {
    let oslo = Rc::new(oslo());
    Parcel { from: Some(oslo.clone()), grams: 5, to: Some(oslo), ..Parcel::default() }
}

#[test]
fn a_type_with_no_fields_keeps_every_one_section_object() {
    let mut preserved = 0;
    for vector in all_orleans_vectors().iter().filter(|vector| vector.bytes[0] == 0x20) {
        // The others have more sections.
        let Ok(empty) = from_slice::<Empty>(&vector.bytes) else { continue };
        assert_eq!(to_hex(&to_vec(&empty).unwrap()), to_hex(&vector.bytes), "{}", vector.name);
        preserved += 1;
    }
    assert!(preserved > 100, "{preserved}");
}

#[test]
fn a_preserved_reference_follows_its_target_when_items_are_added() {
    let mut old: OldList = decode("20 20 00 05 41 03 61 40 03 62 E0 C1 0B E0").unwrap();
    old.items.insert(0, "new".into());
    let new: NewList = reread(&old);
    assert_eq!((new.items.concat().as_str(), new.favourite.as_str()), ("newab", "b"));
}

#[test]
fn an_edit_reaches_the_preserved_field_that_defined_the_object() {
    let old: OldParcel = reread(&parcel_to_itself());
    old.to.as_ref().unwrap().borrow_mut().codes.clear();
    let bytes = "20 20 40 09 4F736C6F 21 E0 E0 01 15 C1 05 C1 01 C1 01 E0";
    writes(&old, bytes);

    // The stale copy that is written first is longer than the message.
    let format = Orleans::default();
    assert_eq!(format.encoded_len(&old).unwrap(), 20);
    assert_eq!(format.encode_to_slice(&old, &mut [0; 20]).unwrap(), 20);
}

#[test]
fn a_preserved_field_holds_on_to_an_object_that_the_program_drops() {
    let mut old: OldParcel = reread(&parcel_to_itself());
    old.to = None;
    assert_eq!(reread::<Parcel>(&old), Parcel { to: None, ..parcel_to_itself() });
}

#[test]
fn a_weak_pointer_survives_when_only_preserved_fields_own_its_target() {
    let address = Rc::new(oslo());
    for (before, after) in [(Some(&address), None), (None, Some(&address))] {
        let bytes = to_vec(&(before, Rc::downgrade(&address), after)).unwrap();
        let old: Middle = from_slice(&bytes).unwrap();
        assert!(old.address.upgrade().is_none());
        writes(&old, &to_hex(&bytes));
    }
}

#[test]
fn a_weak_trait_object_survives_if_the_preserved_owner_names_its_type() {
    polywire_tests::polywire_types! {
        struct Watcher { #[field(1)] figure: Weak<dyn Figure>, #[field(unknown)] rest: UnknownFields }
    }
    let format = with_figures();
    let rewrite = |bytes: &[u8]| format.encode(&format.decode::<Watcher>(bytes).unwrap()).unwrap();
    let figure: Rc<dyn Figure> = Rc::new(circle());
    let bytes = format.encode(&(Rc::downgrade(&figure), figure)).unwrap();
    assert_eq!(to_hex(&rewrite(&bytes)), to_hex(&bytes));

    // The owner is field 0, a plain `Circle`, so nothing is left to say what the pointer led to.
    assert_eq!(to_hex(&rewrite(&polywire_tests::hex("20 20 E8 E0 C9 A6 0F 05 E0"))), "20 20 E8 E0 C1 01 E0");
}

#[test]
fn preserved_back_edges_lead_to_the_edited_owner() {
    let mut old: OldFolder = from_slice(&vector("children point at their parent").bytes).unwrap();
    old.name = "top".into();
    old.children.swap(0, 1);

    let root: Shared<Folder> = reread(&old);
    let is_child_of = |parent: &Shared<Folder>, index: usize, name: &str| {
        let child: Rc<RefCell<Folder>> = parent.borrow().children[index].clone();
        assert!(child.borrow().name == name && child.borrow().parent.ptr_eq(&Rc::downgrade(parent)), "{name}");
        child
    };
    assert_eq!(root.borrow().name, "top");
    is_child_of(&root, 1, "docs");
    is_child_of(&is_child_of(&root, 0, "src"), 0, "bin");
}

#[test]
fn a_pointer_that_no_preserved_field_reaches_stays_unique() {
    let mut old: Unrelated = decode("20 20 E0 01 03 E0").unwrap();
    assert_eq!(old.rest.len(), 1);
    assert!(Arc::get_mut(&mut old.address).is_some());
}

#[test]
fn preserved_fields_move_between_threads_with_their_links() {
    let old: Unrelated = decode("20 20 E0 C1 05 E0").unwrap();
    std::thread::spawn(move || writes(&old, "20 20 40 01 21 E0 E0 C1 05 E0")).join().unwrap();
}

#[test]
fn preserved_fields_keep_no_cycle_alive() {
    let bytes = to_vec(&parcel_to_itself()).unwrap();
    let rewrite = || to_vec(&from_slice::<OldParcel>(&bytes).unwrap()).unwrap() == bytes;
    // The first run may allocate the thread's own handle.
    assert!(rewrite());
    let (unchanged, allocations) = count_allocations(rewrite);
    assert_eq!((unchanged, allocations.live), (true, 0));
}
