//! One object with holders of different kinds: plain and shared, typed and untyped, known and preserved.

use std::{
    any::TypeId,
    rc::{Rc, Weak},
};

use polywire::{ErrorKind::Unsupported, Format, UnknownFields, Value, format::Packed};

use crate::{fails, reread_in};

polywire_tests::polywire_types! {
    struct Two<A, B> { #[field(0)] first: A, #[field(1)] second: B }
    struct First<T> { #[field(0)] first: T, #[field(unknown)] rest: UnknownFields }
    struct Second<T> { #[field(1)] second: T, #[field(unknown)] rest: UnknownFields }

    struct Item { #[field(0)] number: u8, #[field(1)] own: Weak<Item> }
    #[derive(Clone)]
    struct OldItem { #[field(0)] number: u8, #[field(unknown)] rest: UnknownFields }

    #[schema(polymorphic)] enum Text { Shared(Rc<str>) }
    #[schema(polymorphic)] enum Anything { Shared(Rc<Value>) }

    #[schema(701)] struct Disc { #[field(0)] radius: u8 }
    #[schema(polymorphic)] enum Round { Disc(Rc<Disc>) }

    #[schema(transparent, 700)] struct Badge(Rc<Item>);
    #[schema(polymorphic)] enum Badged { Badge(Badge) }
    #[schema(polymorphic)] enum Declared { #[schema(default)] Item(Rc<Item>), Badge(Badge) }
}

fn is_packed<F: Format>(_: &F) -> bool {
    TypeId::of::<F>() == TypeId::of::<Packed>()
}

type Listed = Two<Vec<Rc<Item>>, Rc<Item>>;

fn listed(item: Rc<Item>) -> Listed {
    Two { first: vec![item.clone()], second: item }
}

#[test]
fn a_preserved_reference_to_a_plain_value_leads_to_it_as_it_was_read() {
    fn check(format: impl Format) {
        let mut old: First<Vec<OldItem>> = reread_in(&format, &listed(Rc::new(Item { number: 1, own: Weak::new() })));
        old.first[0].number = 2;
        old.first.push(OldItem { number: 3, ..old.first[0].clone() });
        let new: Listed = reread_in(&format, &old);
        assert_eq!([new.first[0].number, new.first[1].number, new.second.number], [2, 3, 1], "{format:?}");
    }
    in_formats_with_references!(check);
}

#[test]
fn a_clone_of_a_plain_value_in_a_cycle_takes_no_reference_from_it() {
    fn check(format: impl Format) {
        let looped = Rc::new_cyclic(|own| Item { number: 1, own: own.clone() });
        let mut old: First<Vec<OldItem>> = reread_in(&format, &listed(looped));
        old.first.push(OldItem { number: 3, ..old.first[0].clone() });
        let new: Listed = reread_in(&format, &old);
        assert_eq!([new.first[0].number, new.first[1].number, new.second.number], [1, 3, 1], "{format:?}");
        assert!(new.second.own.ptr_eq(&Rc::downgrade(&new.second)), "{format:?}");
        if !is_packed(&format) {
            assert!(Rc::ptr_eq(&new.second, &new.first[0]), "{format:?}");
            assert!(new.first[1].own.ptr_eq(&Rc::downgrade(&new.first[1])), "{format:?}");
        }
    }
    in_formats_with_references!(check);
}

#[test]
fn a_preserved_holder_keeps_its_type_when_the_known_one_has_none() {
    type Inner = Rc<Two<Text, Rc<str>>>;
    fn check(format: impl Format) {
        let text: Rc<str> = "hello".into();
        let inner: Inner = Rc::new(Two { first: Text::Shared(text.clone()), second: text });
        let old: Second<Rc<Second<Rc<str>>>> = reread_in(&format, &Two { first: inner.clone(), second: inner });
        let new: Two<Inner, Inner> = reread_in(&format, &old);
        let Text::Shared(text) = &new.first.first;
        assert!(&**text == "hello" && Rc::ptr_eq(text, &new.second.second), "{format:?}");
    }
    in_formats_with_references!(check);
}

#[test]
fn a_default_case_never_takes_on_the_type_of_another_holder() {
    fn check(format: impl Format) {
        let item = Rc::new(Item { number: 1, own: Weak::new() });
        let (badged, declared) = (Badged::Badge(Badge(item.clone())), Declared::Item(item));
        assert!(matches!(reread_in(&format, &(&declared, &badged)), (Declared::Item(_), Badged::Badge(_))));
        if is_packed(&format) {
            assert!(matches!(reread_in(&format, &(&badged, &declared)), (Badged::Badge(_), Declared::Item(_))));
        } else {
            fails(format.encode(&(&badged, &declared)), Unsupported, "one value under two types");
        }
    }
    in_formats_with_references!(check);
}

#[test]
fn a_shared_case_read_as_its_own_type_keeps_its_identity() {
    fn check(format: impl Format) {
        let disc = Rc::new(Disc { radius: 2 });
        let discs: Vec<Rc<Disc>> = reread_in(&format, &vec![Round::Disc(disc.clone()), Round::Disc(disc)]);
        assert!(discs[0].radius == 2 && Rc::ptr_eq(&discs[0], &discs[1]), "{format:?}");
    }
    in_formats_with_references!(check);
}

#[test]
fn packed_refuses_a_case_that_would_hide_the_type_of_a_value() {
    let format = Packed::default();
    let anything = Anything::Shared(Rc::new(format.to_value(&5).unwrap()));
    fails(format.encode(&anything), Unsupported, "a shared `Value`");
}
