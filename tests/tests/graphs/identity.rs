//! Which pointers are one object on the wire, and interning.

use std::{
    collections::BTreeMap,
    net::Ipv4Addr,
    rc::{Rc, Weak},
    sync::Arc,
};

use polywire::{
    Adapter, Error,
    ErrorKind::{BufferFull, InvalidValue, Unsupported},
    Format, Result,
    format::Orleans,
    to_vec,
};

use crate::{decode, fails, occurrences, reread, twins::*, writes};

struct AsText;

impl<'a> Adapter<'a, Ipv4Addr> for AsText {
    type Wire = String;

    fn to_wire(address: &'a Ipv4Addr) -> Result<String> {
        Ok(address.to_string())
    }

    fn from_wire(text: String) -> Result<Ipv4Addr> {
        text.parse().map_err(|error| Error::new(InvalidValue, error))
    }
}

polywire_tests::polywire_types! {
    struct Route {
        #[field(0, with = Vec<Arc<AsText>>)] hops: Vec<Arc<Ipv4Addr>>,
        #[field(1)] gateway: Arc<Ipv4Addr>,
    }

    struct Tags { #[field(0, intern)] tags: BTreeMap<String, Vec<String>>, #[field(1)] note: String }
    struct Names { #[field(0, intern)] names: Vec<Rc<str>>, #[field(1)] last: Rc<str> }

    #[derive(PartialEq)] #[schema(50, transparent)] struct Name(String);
    #[derive(PartialEq)] #[schema(51, transparent)] struct Literal(String);
    #[derive(PartialEq)] #[schema(polymorphic)] enum Token { Name(Name), Literal(Literal) }
    struct Tokens(#[field(intern)] Vec<Token>);

    #[schema(50, transparent)] struct SharedName(Rc<str>);
    #[schema(51, transparent)] struct SharedLiteral(Rc<str>);
    #[schema(polymorphic)] enum SharedToken { Name(SharedName), Literal(SharedLiteral) }
}

#[test]
fn a_pointer_to_a_pointer_has_an_identity_of_its_own() {
    let inner = Rc::new(7);
    let outer = Rc::new(inner.clone());
    let value = (outer.clone(), Rc::new(inner.clone()), outer, inner);
    writes(&value, "20 21 00 1D E0 21 C0 07 E0 C1 05 C1 07 E0");
    type Twice = Rc<Rc<i32>>;
    let (a, b, c, inner): (Twice, Twice, Twice, Rc<i32>) = reread(&value);
    assert!(Rc::ptr_eq(&a, &c) && !Rc::ptr_eq(&a, &b) && Rc::ptr_eq(&*a, &inner) && Rc::ptr_eq(&*b, &inner));
}

#[test]
fn a_shared_none_keeps_its_identity() {
    let value = vec![Rc::new(None::<i32>); 2];
    writes(&value, "20 00 05 C1 01 C0 07 E0");
    let read: Vec<Rc<Option<i32>>> = reread(&value);
    assert!(read[0].is_none() && Rc::ptr_eq(&read[0], &read[1]));
}

#[test]
fn one_address_under_two_types_is_two_objects() {
    // The standard library gives both of these the same static allocation.
    let value = (Arc::<[u32]>::default(), Arc::<str>::default(), Arc::<str>::default());
    assert_eq!(reread::<(Arc<[u32]>, Arc<str>, Arc<str>)>(&value), value);

    let array = Rc::new([1, 2]);
    writes(&(array.clone(), array as Rc<[i32]>), "20 21 00 05 01 05 00 09 E0 21 00 05 01 05 00 09 E0 E0");
}

#[test]
fn an_adapter_behind_a_pointer_keeps_identity() {
    let host = Arc::new(Ipv4Addr::new(1, 2, 3, 4));
    let route = Route { hops: vec![host.clone(), host.clone()], gateway: host.clone() };
    writes(&route, "20 20 00 05 41 0F 312E322E332E34 C0 09 E0 41 09 01020304 E0");
    let read: Route = reread(&route);
    assert!(Arc::ptr_eq(&read.hops[0], &read.hops[1]));
    assert_eq!((&read.hops[0], &read.gateway), (&host, &host));
}

#[test]
fn a_weak_pointer_may_come_before_its_owner() {
    let owner = Rc::new(oslo());
    let (weak, strong): (Weak<Address>, Rc<Address>) = reread(&(Rc::downgrade(&owner), &owner));
    assert!(weak.ptr_eq(&Rc::downgrade(&strong)) && *strong == oslo());
    assert!(reread::<Weak<Address>>(&Rc::downgrade(&owner)).upgrade().is_none(), "nothing in the message owns it");

    let expired = Rc::downgrade(&Rc::new(oslo()));
    writes(&expired, "C0 01");
    assert!(decode::<Weak<str>>("C0 01").unwrap().upgrade().is_none());
}

#[test]
fn lengths_and_slices_allow_for_shared_values() {
    let (format, root) = (Orleans::default(), folders());
    let bytes = format.encode(&root).unwrap();
    assert_eq!(format.encoded_len(&root).unwrap(), bytes.len());
    let mut buffer = vec![0; bytes.len()];
    fails(format.encode_to_slice(&root, &mut buffer[1..]), BufferFull, "too short");
    assert_eq!((format.encode_to_slice(&root, &mut buffer).unwrap(), &buffer), (bytes.len(), &bytes));

    let mut appended = vec![0x20, 0x00];
    format.encode_into(&root, &mut appended).unwrap();
    assert_eq!(appended[2..], bytes, "numbering starts with the message");
}

#[test]
fn intern_covers_its_field_alone() {
    let tags = Tags { tags: [("a".into(), vec!["a".into(), "b".into(), "b".into()])].into(), note: "a".into() };
    writes(&tags, "20 20 01 03 41 03 61 20 00 07 C1 09 40 03 62 C0 11 E0 E0 41 03 61 E0");
    assert_eq!(reread::<Tags>(&tags).tags, tags.tags);
}

#[test]
fn intern_joins_equal_shared_strings_and_splits_none() {
    let second = Rc::<str>::from("text");
    let names = Names { names: vec!["text".into(), second.clone()], last: second };
    assert_eq!(occurrences(&to_vec(&names).unwrap(), "text"), 1);
    let read: Names = reread(&names);
    assert!(Rc::ptr_eq(&read.names[0], &read.names[1]) && Rc::ptr_eq(&read.names[1], &read.last));
}

#[test]
fn equal_text_under_two_types_is_never_read_as_one() {
    let (name, literal) = (|| Token::Name(Name("x".into())), || Token::Literal(Literal("x".into())));
    let tokens = Tokens(vec![name(), literal(), name(), literal()]);
    writes(&tokens, "20 21 00 09 49 65 03 78 48 67 03 78 C8 65 09 C8 67 0B E0 E0");
    assert_eq!(reread::<Tokens>(&tokens).0, tokens.0);

    let text = Rc::<str>::from("x");
    let tokens = [SharedToken::Name(SharedName(text.clone())), SharedToken::Literal(SharedLiteral(text))];
    fails(to_vec(&tokens), Unsupported, "one value under two types");
}
