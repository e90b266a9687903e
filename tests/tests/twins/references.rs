//! Shared objects, subclasses and payloads.

use std::{
    cell::RefCell,
    collections::BTreeMap,
    rc::{Rc, Weak},
    sync::Arc,
};

use polywire::{
    Typed, Value,
    with::{self, PayloadType, Unshared},
};
use polywire_tests::dotnet::json;

use crate::case::{Cat, Point, read, rows};

polywire_tests::polywire_types! {
    struct Copies(
        #[field(with = Unshared)] Rc<Point>,
        #[field(with = Unshared)] Rc<Point>,
        #[field(with = Unshared)] Arc<i32>,
        #[field(with = Unshared)] Arc<i32>,
    );
    struct Folder { #[field(0)] parent: Weak<RefCell<Folder>>, #[field(1)] children: Vec<Rc<RefCell<Folder>>> }

    #[schema(alias = "dog")] struct Dog(#[field(0)] i32);
    #[schema(200)] struct Fish(#[field(0)] i32);
    #[schema(alias = "Fixtures.Lion,Fixtures")] struct Lion { #[field(base)] cat: Cat, #[field(0)] mane: i32 }
    #[schema(polymorphic)] enum Pet { Cat(Cat), Dog(Dog), Fish(Fish) }
    #[schema(polymorphic)] enum AnyCat { #[schema(default)] Cat(Cat), Lion(Lion) }

    struct Report(#[field(0, with = with::Json<Forecast>)] Forecast);
}

#[derive(Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Forecast {
    city: String,
    degrees: i32,
}

impl PayloadType for Forecast {
    const NAME: &'static str = "Fixtures.Forecast,Fixtures";
}

fn pets() -> Vec<Pet> {
    vec![Pet::Cat(Cat(9)), Pet::Dog(Dog(1)), Pet::Fish(Fish(2))]
}

fn cats() -> Vec<AnyCat> {
    vec![AnyCat::Cat(Cat(9)), AnyCat::Lion(Lion { cat: Cat(1), mane: 2 })]
}

rows! {
    shared_objects: "A shared class instance, string or collection" => |cases| {
        let (cat, text, list) = (Rc::new(Cat(9)), Arc::<str>::from("shared"), Rc::new(vec![10, 20, 30]));
        cases.twin("shared objects", (cat.clone(), cat.clone(), text.clone(), text, list.clone(), list.clone()));
        cases.through::<(Rc<Cat>, Rc<Cat>, Arc<str>, Arc<str>, Rc<Vec<i32>>, Rc<Vec<i32>>)>("shared objects");
        cases.twin("shared objects", (Cat(9), Cat(9), "shared", "shared", list.to_vec(), list.to_vec()))
            .becomes(json!([{ "Lives": 9 }, { "Lives": 9 }, "shared", "shared", *list, *list]));
    };
    value_types: "A struct, enum or number" => |cases| {
        let (point, five) = (Rc::new(Point(1, 0)), Arc::new(5));
        cases.twin("equal values", Copies(point.clone(), point.clone(), five.clone(), five.clone()));
        cases.send("equal values", &(&point, &point, 5, 5)).throws();
        cases.send("equal values", &(&*point, &*point, &five, &five)).throws();
    };
    parents: "A reference to a parent" => |cases| {
        let root: Rc<RefCell<Folder>> = read("parent");
        assert!(root.borrow().children[0].borrow().parent.ptr_eq(&Rc::downgrade(&root)));
        cases.send("parent", &root);
    };
    interfaces: "An interface or abstract class" => |cases| {
        cases.twin("interface", pets());
    };
    subclasses: "A class with subclasses" => |cases| {
        cases.twin("class with subclasses", cats());
    };
    type_names: "`[Id(200)]`, `[Alias(\"x\")]` or neither on a type" => |cases| {
        cases.send("interface", &pets());
        cases.send("class with subclasses", &cats());
    };
    objects: "`object`" => |cases| {
        cases.through::<BTreeMap<String, Value>>("objects");
    };
    typed_roots: "A root written by `Serialize<object>`" => |cases| {
        cases.twin("root as object", Typed(Cat(9)));
        cases.twin("root as object", Cat(9)).throws();
    };
    json_payloads: "A type handed to System.Text.Json" => |cases| {
        cases.twin("JSON", Report(Forecast { city: "Oslo".into(), degrees: -3 }));
    };
}
