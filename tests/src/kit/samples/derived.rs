//! Every attribute and every kind of struct and variant.

use std::{borrow::Cow, collections::VecDeque, marker::PhantomData, net::Ipv4Addr};

use polywire::{Format, Typed, UnknownFields};

use super::types::*;

pub(super) fn samples<F: Format>() -> Vec<super::Sample<F>> {
    let owned = str::to_owned;
    let point = Point { x: 3, y: -4 };
    let base = || Base { id: 1, name: owned("base") };
    let leaf = |value| Tree { value, left: None, others: Vec::new() };
    let circle = || Circle { radius: 2 };
    let associated =
        |alias, next| -> Associated { Associated { ids: [1, 2], marker: PhantomData, handle: None, alias, next } };
    samples! {
        "struct": point, Point { x: 0, y: 0 };
        "struct_unit": Unit;
        "struct_tuple": Pair(1, owned("one"));
        "struct_optional": None::<Point>, Some(point);
        "structs_in_a_list": Vec::<Point>::new(), vec![point, Point { x: i32::MIN, y: 1 }];
        "ids_out_of_order": Shuffled { last: owned("z"), first: 1, flag: true, middle: Some(2) };
        "ids_above_a_byte": Sparse { near: 1, far: 2 };
        "ids_above_16_bits": Sparser { near: 1, far: 2 };
        "generic": Generic::<Point, 2> { items: [point; 2], marker: PhantomData };
        "generic_recursive": associated(Some(None), Some(Box::new(associated(None, None))));
        "recursive": Tree { value: 1, left: Some(Box::new(leaf(2))), others: vec![leaf(3), leaf(4)] };
        "borrowing": Borrowing { text: "text", bytes: &[1, 2], either: Cow::Borrowed("cow"), number: 7 };
        "transparent": Maybe(None), Maybe(Some(1));
        "transparent_in_an_option": None::<Maybe>, Some(Maybe(None)), Some(Maybe(Some(1)));
        "positional": Positional { name: owned("p"), count: 2, at: Some(point) };
        "positional_enum": Step::Stay, Step::Go(1, owned("far"));
        "via_and_validate": Even(4);
        "base": Middle { base: base(), id: 2 };
        "base_of_a_base": Bottom { middle: Middle { base: base(), id: 2 }, name: owned("bottom") };
        "sub": Flat { id: 1, name: owned("flat"), own_id: 2 };
        "record": Record { name: owned("Ada"), age: 36 };
        "record_with_base_and_body": SubRecord { base: Record { name: owned("Ada"), age: 36 }, title: 1, pages: 2 };
        "omit_defaults": Frugal { count: 0, note: None, level: 5, at: Point { x: 0, y: 0 }, ratio: 0.0 },
            Frugal { count: 1, note: Some(owned("")), level: 0, at: point, ratio: -0.0 };
        "compact": Compact { count: 0, changes: Vec::new() }, Compact { count: u64::MAX, changes: vec![-1, 300, i32::MIN] };
        "defaults": Defaults { id: 0, quantity: 0, limit: None, tags: Vec::new(), cache: 9 };
        "omit_none": OmitNone { count: None, nested: None }, OmitNone { count: Some(0), nested: Some(None) };
        "with": Adapted { host: Ipv4Addr::LOCALHOST, hops: Some(vec![Ipv4Addr::BROADCAST]) };
        "intern": Interned { first: owned("repeated"), rest: vec![owned("repeated"), owned(""), owned("other"), owned("other")] };
        "dense": Dense { floats: vec![1.5, -0.0], array: [1, u16::MAX], deque: VecDeque::from([true, false]) },
            Dense { floats: Vec::new(), array: [0; 2], deque: VecDeque::new() };
        "name": Named { value: 1 };
        "unknown": Keeping { value: 1, rest: UnknownFields::new() };
        "enum_fieldless": Colour::Red, Colour::Blue;
        "enum": Status::Open, Status::Shipped { carrier: owned("post"), at: point }, Status::Held(1, true), Status::Bare {},
            Status::Other;
        "enums_in_a_list": vec![Status::Held(1, false), Status::Open];
        "enum_optional": None::<Status>, Some(Status::Open), Some(Status::Held(0, false));
        "enum_recursive": Sum::Add(Box::new(Sum::Number(1)), Box::new(Sum::Number(2)));
        "enum_ids_above_a_byte": Wide::Unit, Wide::Data(1);
        "enum_field_zero": Zeroth::Only { value: 1 };
        "polymorphic": Figure::Circle(circle()), Figure::Square(Square { side: 3 });
        "polymorphic_list": vec![Figure::Square(Square { side: 1 }), Figure::Circle(circle()), Figure::Square(Square { side: 2 })];
        "typed_root": Typed(circle());
    }
}
