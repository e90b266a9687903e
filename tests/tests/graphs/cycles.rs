//! Cycles: which are read, which are refused, and that no failure leaks one.

use std::{
    cell::RefCell,
    num::NonZeroU8,
    rc::{Rc, Weak},
    sync::{Arc, Mutex, RwLock},
};

use polywire::{
    DecodeOwned,
    ErrorKind::{Cycle, InvalidValue, TrailingBytes},
    Format, Registry,
    format::Orleans,
    from_slice, to_vec,
};
use polywire_tests::{count_allocations, hex};

use crate::{Shared, decode, fails, reread, shared, twins::*, vector, writes};

trait Listener: polywire::Dynamic + std::fmt::Debug {}
polywire::dynamic!(dyn Listener);
impl Listener for RefCell<Widget> {}

polywire_tests::polywire_types! {
    struct Owned { #[field(0)] next: Option<Box<Owned>> }
    struct Frozen { #[field(0)] next: Option<Rc<Frozen>> }
    struct Inside { #[field(0)] next: RefCell<Option<Rc<Inside>>> }
    struct Strict { #[field(0)] next: Option<Shared<Strict>>, #[field(1, required)] id: u8 }
    struct Locked { #[field(0)] next: Option<Arc<Mutex<Locked>>> }
    struct Guarded { #[field(0)] next: Option<Arc<RwLock<Guarded>>> }
    struct Row { #[field(0)] table: RefCell<Option<Weak<[Row]>>> }
    struct Sibling { #[field(0)] all: Vec<Shared<Sibling>> }

    /// Has no empty value, so it can only be built with `new_cyclic`.
    struct Tree { #[field(0)] parent: Weak<Tree>, #[field(1)] children: Vec<Rc<Tree>>, #[field(2)] id: NonZeroU8 }

    #[schema(60)]
    struct Widget { #[field(0)] next: Option<Rc<dyn Listener>>, #[field(1)] owner: Weak<dyn Listener> }
}

const SELF_REFERENCE: &str = "20 C0 03 E0";
const TREE: &str = "20 C0 01 21 00 05 21 C0 03 21 E0 01 05 E0 20 C0 03 21 E0 01 07 E0 E0 01 03 E0";

#[test]
fn a_cycle_into_an_owning_type_is_refused() {
    let error = fails(decode::<Owned>(SELF_REFERENCE), Cycle, "contains itself");
    assert_eq!((error.path(), error.offset()), ("Owned.next.next", Some(1)));
    fails(decode::<Rc<Frozen>>(SELF_REFERENCE), Cycle, "owns itself");
    fails(decode::<Frozen>(SELF_REFERENCE), Cycle, "owns itself");
}

#[test]
fn a_cycle_that_could_not_be_read_is_not_written() {
    let inside = Rc::new(Inside { next: RefCell::new(None) });
    inside.next.replace(Some(inside.clone()));
    fails(to_vec(&inside), Cycle, "owns itself");
    inside.next.take();

    let strict = shared(Strict { next: None, id: 1 });
    strict.borrow_mut().next = Some(strict.clone());
    fails(to_vec(&strict), Cycle, "empty value");
    fails(decode::<Shared<Strict>>("20 C0 03 01 03 E0"), Cycle, "empty value");
    strict.borrow_mut().next = None;

    let table = Rc::<[Row]>::from([Row { table: RefCell::new(None) }]);
    table[0].table.replace(Some(Rc::downgrade(&table)));
    fails(to_vec(&table), Cycle, "share a `Vec`");
}

#[test]
fn locks_carry_cycles() {
    let guarded: Arc<RwLock<Guarded>> = decode(SELF_REFERENCE).unwrap();
    writes(&guarded, SELF_REFERENCE);
    assert!(Arc::ptr_eq(&guarded.write().unwrap().next.take().unwrap(), &guarded));

    let locked: Arc<Mutex<Locked>> = decode(SELF_REFERENCE).unwrap();
    writes(&locked, SELF_REFERENCE);
    // Without its `Arc` the root has no identity, so the cycle comes to its lock a second time.
    fails(to_vec(&*locked), Cycle, "encode the `Arc`");
    assert!(Arc::ptr_eq(&locked.lock().unwrap().next.take().unwrap(), &locked));
}

#[test]
fn a_cell_that_cannot_be_read_is_an_error() {
    let cell = RefCell::new(1);
    let _borrowed = cell.borrow_mut();
    fails(to_vec(&cell), InvalidValue, "RefCell");
}

#[test]
fn weak_back_edges_need_neither_cell_nor_empty_value() {
    let root: Rc<Tree> = decode(TREE).unwrap();
    assert_eq!(root.children.iter().map(|child| child.id.get()).collect::<Vec<_>>(), [2, 3]);
    assert!(root.children.iter().all(|child| child.parent.ptr_eq(&Rc::downgrade(&root))));
    writes(&root, TREE);
}

#[test]
fn dropping_the_root_frees_a_tree_with_parents() {
    let bytes = vector("children point at their parent").bytes;
    let (_, allocations) = count_allocations(|| drop(from_slice::<Shared<Folder>>(&bytes).unwrap()));
    assert!(allocations.count > 0 && allocations.live == 0, "{allocations:?}");
}

#[test]
fn a_list_may_be_shared_by_its_own_items() {
    // Four siblings that each hold the list of all four, as .NET writes one shared list.
    let all: Vec<Shared<Sibling>> = decode("20 00 09 21 C0 03 E0 20 C0 03 E0 20 C0 03 E0 20 C0 03 E0 E0").unwrap();
    for sibling in &all {
        let own = std::mem::take(&mut sibling.borrow_mut().all);
        assert!(own.len() == 4 && own.iter().zip(&all).all(|(a, b)| Rc::ptr_eq(a, b)));
    }
}

#[test]
fn a_list_can_be_written_from_its_tail() {
    polywire_tests::polywire_types! {
        struct Cell { #[field(0)] previous: Weak<RefCell<Cell>>, #[field(1)] next: Option<Shared<Cell>> }
    }
    let head = shared(Cell { previous: Weak::new(), next: None });
    let tail = (0..200).fold(head.clone(), |last, _| {
        let cell = shared(Cell { previous: Rc::downgrade(&last), next: None });
        last.borrow_mut().next = Some(cell.clone());
        cell
    });
    let (tail, head): (Shared<Cell>, Shared<Cell>) = reread(&(tail, head));
    let cells: Vec<_> = std::iter::successors(Some(head), |cell| cell.borrow().next.clone()).collect();
    assert!(cells.len() == 201 && Rc::ptr_eq(&cells[200], &tail));
}

/// Every cut of the message fails, as does a byte after it, and none leaves memory behind.
#[track_caller]
fn no_failure_leaks<T: DecodeOwned>(format: &Orleans, message: &[u8]) {
    let longer = [message, &[0]].concat();
    fails(format.decode::<T>(&longer), TrailingBytes, "");
    for len in (0..message.len()).chain([longer.len()]) {
        let (failed, allocations) = count_allocations(|| format.decode::<T>(&longer[..len]).is_err());
        assert!(failed && allocations.live == 0, "{len} bytes: {allocations:?}");
    }
}

#[test]
fn a_failed_decode_leaks_nothing() {
    let format = Orleans::default();
    no_failure_leaks::<Shared<Node>>(&format, &vector("ring").bytes);
    no_failure_leaks::<Shared<Folder>>(&format, &vector("children point at their parent").bytes);
    no_failure_leaks::<Rc<Tree>>(&format, &hex(TREE));
    no_failure_leaks::<Vec<Arc<Mutex<Locked>>>>(&format, &hex("20 00 05 21 C0 07 E0 20 C0 0B E0 E0"));
}

#[test]
fn trait_objects_carry_cycles_and_leak_none() {
    let mut registry = Registry::new();
    polywire::register!(registry, dyn Listener: RefCell<Widget>).unwrap();
    let format = Orleans::default().with_registry(registry);
    let bytes = hex("28 79 C8 79 03 C9 79 03 E0");

    let root: Rc<dyn Listener> = format.decode(&bytes).unwrap();
    assert_eq!(format.encode(&root).unwrap(), bytes);
    let widget: &RefCell<Widget> = (&*root as &dyn std::any::Any).downcast_ref().unwrap();
    assert!(Rc::ptr_eq(&widget.borrow().owner.upgrade().unwrap(), &root));
    assert!(Rc::ptr_eq(&widget.borrow_mut().next.take().unwrap(), &root));

    no_failure_leaks::<Rc<dyn Listener>>(&format, &bytes);
}
