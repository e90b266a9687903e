//! Which types a slot accepts, and what names them.

use std::rc::Rc;

use polywire::{
    ErrorKind::{InvalidValue, UnknownType, Unsupported},
    Format, Registry, Typed, UnknownFields, Value,
    format::Orleans,
    from_slice, register, to_vec,
};
use polywire_tests::{count_allocations, to_hex};

use crate::{decode, fails, occurrences, reread, twins::*, vector, writes};

polywire_tests::polywire_types! {
    #[schema(1001)] struct Disc {}
    #[schema(alias = "box", alias = "rect")]
    struct Moved { #[field(base)] base: Base, #[field(0)] width: i32 }
    #[schema(7)] struct Reserved {}
    struct Nameless {}

    #[schema(polymorphic)]
    enum Old { Circle(Circle), #[schema(other)] Other(UnknownFields) }

    #[derive(PartialEq)]
    #[schema(polymorphic)]
    enum Object {
        Int(i32),
        Text(String),
        Bytes(Vec<u8>),
        List(Vec<i64>),
        Array(Box<[i64]>),
        Gaps(Vec<Option<i32>>),
        Anything(Value),
    }

    #[schema(polymorphic)]
    enum Ambiguous { Wide(i64), Native(isize), Circle(Circle), Disc(Disc), Nameless(Nameless), Reserved(Reserved) }
}

impl Figure for Disc {}
impl Figure for Moved {}
impl Figure for Nameless {}

#[test]
fn an_unlisted_type_is_named_in_the_error() {
    let bytes = to_vec(&Typed(marked(true))).unwrap();
    fails(from_slice::<Shape>(&bytes), UnknownType, "marked`1[[bool]]");
    fails(with_figures().decode::<Box<dyn Figure>>(&bytes), UnknownType, "marked`1[[bool]]");
    fails(from_slice::<Typed<Marked<i32>>>(&bytes), UnknownType, "marked`1[[bool]]");
    fails(from_slice::<Box<dyn Figure>>(&vector("by id").bytes), UnknownType, "id 1001");
    fails(decode::<Shape>("20 E0"), UnknownType, "no type given");
    fails(with_figures().encode(&(Box::new(Disc {}) as Box<dyn Figure>)), UnknownType, "Disc` is not registered");
}

#[test]
fn registration_refuses_clashes_and_nameless_types() {
    let mut registry = Registry::new();
    register!(registry, dyn Figure: Circle, Rectangle, Circle).unwrap();
    fails(register!(registry, dyn Figure: Disc), InvalidValue, "`Circle` and `Disc` both go by id 1001");
    fails(register!(registry, dyn Figure: Moved), InvalidValue, "`Rectangle` and `Moved` both go by \"rect\"");
    fails(register!(registry, dyn Figure: Nameless), Unsupported, "has no name");
}

#[test]
fn a_renamed_type_reads_its_old_name() {
    let mut registry = Registry::new();
    register!(registry, dyn Figure: Moved).unwrap();
    let format = Orleans::default().with_registry(registry);
    let figure: Box<dyn Figure> = format.decode(&vector("by alias").bytes).unwrap();
    assert_eq!(format!("{figure:?}"), "Moved { base: Base { label: None }, width: 1 }");
    assert_eq!(format.encode(&figure).unwrap()[6..10], *b"\x07box");
}

#[test]
fn a_case_that_would_be_read_as_another_is_not_written() {
    writes(&Ambiguous::Wide(1), "08 0B 05");
    for _ in 0..2 {
        fails(to_vec(&Ambiguous::Native(1)), Unsupported, "read back as the variant `Wide`");
        fails(to_vec(&Ambiguous::Disc(Disc {})), Unsupported, "id 1001, would be read back as the variant `Circle`");
    }
    fails(to_vec(&Ambiguous::Nameless(Nameless {})), Unsupported, "has no name");
    fails(to_vec(&Ambiguous::Reserved(Reserved {})), Unsupported, "0 to 39");
}

#[test]
fn built_in_types_go_by_their_dotnet_names() {
    let values = vec![
        Object::Int(1),
        Object::Text("t".into()),
        Object::Bytes(vec![1]),
        Object::List(vec![1]),
        Object::Array([1].into()),
        Object::Gaps(vec![None]),
        Object::Anything(Orleans::default().to_value(&circle()).unwrap()),
    ];
    let bytes = to_vec(&values).unwrap();
    assert!(to_hex(&bytes).starts_with("20 00 0F 09 03 05 48 05 03 74 48 2D 03 01 30"));
    for name in ["Generic.List`1[[long]]", "long[]", "Generic.List`1[[System.Nullable`1[[int]]]]"] {
        assert_eq!(occurrences(&bytes, name), 1, "{name}");
    }
    assert_eq!(from_slice::<Vec<Object>>(&bytes).unwrap(), values);
}

#[test]
fn an_other_variant_keeps_types_and_sharing_through_a_reordering() {
    let one = Rc::new(Shape::Rectangle(rect(1)));
    let shapes = [one.clone(), Rc::new(Shape::Circle(circle())), Rc::new(Shape::Rectangle(rect(2))), one];
    let mut old: Vec<Old> = reread(&shapes);
    assert!(matches!(old[..], [Old::Other(_), Old::Circle(_), Old::Other(_), Old::Other(_)]));
    old.reverse();

    let bytes = to_vec(&old).unwrap();
    let read: Vec<Rc<Shape>> = from_slice(&bytes).unwrap();
    assert!(read.iter().eq(shapes.iter().rev()) && Rc::ptr_eq(&read[0], &read[3]));
    assert_eq!(occurrences(&bytes, "rect"), 1);
}

#[test]
fn polymorphic_enums_allocate_nothing() {
    let format = Orleans::default();
    let rounded = || Shape::Rounded(Rounded::default());
    let disc = Shape::Circle(Circle { base: Base::default(), radius: 1.0 });
    let shapes = [rounded(), Shape::MarkedNumber(marked(7)), disc, rounded(), Shape::MarkedNumber(marked(8))];
    let mut buffer = [0; 256];
    let (read, allocations) = count_allocations(|| {
        let len = format.encode_to_slice(&shapes, &mut buffer).unwrap();
        assert_eq!(format.encoded_len(&shapes).unwrap(), len);
        format.decode::<[Shape; 5]>(&buffer[..len]).unwrap()
    });
    assert_eq!((read, allocations.count), (shapes, 0));
}
