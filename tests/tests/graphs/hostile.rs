//! References that lie, and small messages that ask for much work. Such a message is either
//! refused, or so large that quadratic code would run for many minutes.

use std::{
    cell::RefCell,
    collections::{BTreeSet, BinaryHeap, HashSet},
    rc::{Rc, Weak},
};

use polywire::{
    DecodeOwned,
    ErrorKind::{self, LimitExceeded, Malformed, TypeMismatch},
    Format, Limits, UnknownFields, Value,
    format::Orleans,
    from_slice, to_vec,
};
use polywire_tests::{count_allocations, hex};

use crate::{Shared, fails, shared, twins::*};

polywire_tests::polywire_types! {
    struct Chain { #[field(0)] next: Option<Box<Chain>> }
    struct Last { #[field(1)] items: Vec<Chain> }
    struct Fork { #[field(0)] left: Option<Box<Fork>>, #[field(1)] right: Option<Box<Fork>> }
    struct SharedFork { #[field(0)] left: Option<Rc<SharedFork>>, #[field(1)] right: Option<Rc<SharedFork>> }
    struct Keeper { #[field(unknown)] rest: UnknownFields }
    struct Cell { #[field(0)] weak: Weak<RefCell<Cell>>, #[field(1)] strong: Option<Shared<Cell>> }
}

/// Builds a message field by field, and counts the object numbers.
#[derive(Default)]
struct Message {
    bytes: Vec<u8>,
    fields: usize,
}

impl Message {
    fn varint(&mut self, value: usize) -> &mut Self {
        let len = (usize::BITS - value.leading_zeros()).div_ceil(7).max(1);
        self.bytes.extend(&(((value as u64) << 1 | 1) << (len - 1)).to_le_bytes()[..len as usize]);
        self
    }

    /// Writes a tag and returns the field's number.
    fn tag(&mut self, tag: u8) -> usize {
        self.bytes.push(tag);
        self.fields += 1;
        self.fields
    }

    fn field(&mut self, tag: u8, payload: usize) -> &mut Self {
        self.tag(tag);
        self.varint(payload)
    }

    fn end(&mut self) {
        self.bytes.push(0xE0);
    }

    /// A list whose items `item` writes, given each one's delta and index.
    fn list(&mut self, delta: u8, count: usize, mut item: impl FnMut(&mut Self, u8, usize)) {
        self.tag(0x20 | delta);
        self.field(0x00, count);
        (0..count).for_each(|index| item(self, u8::from(index == 0), index));
        self.end();
    }

    /// Small fields that no type here knows.
    fn ballast(&mut self, count: usize) {
        self.field(0x06, 0);
        (1..count).for_each(|_| _ = self.field(0x01, 0));
    }
}

fn list(count: usize, item: impl FnMut(&mut Message, u8, usize)) -> Vec<u8> {
    let mut message = Message::default();
    message.list(0, count, item);
    message.bytes
}

/// A large object, and then what `item` writes, given the object's number.
fn after_a_large_object(ballast: usize, count: usize, item: impl Fn(&mut Message, usize, usize)) -> Vec<u8> {
    list(count, |message, _, index| {
        if index > 0 {
            return item(message, 3, index);
        }
        message.tag(0x21);
        message.ballast(ballast);
        message.end();
    })
}

/// The default limits, less most of the memory that any input gets, to keep the tests quick.
fn frugal() -> Orleans {
    Orleans::default().with_limits(Limits::default().with_memory(1 << 16))
}

#[track_caller]
fn refused<T: DecodeOwned>(format: &Orleans, bytes: &[u8], kind: ErrorKind, words: &str) -> Option<usize> {
    let (offset, allocations) = count_allocations(|| fails(format.decode::<T>(bytes), kind, words).offset());
    assert_eq!(allocations.live, 0, "leaked");
    offset
}

#[test]
fn dangling_forward_and_circular_references_are_malformed() {
    for (bytes, words) in [
        ("20 21 E0 C1 C7 E0", "object 99, which does not come before it"),
        ("20 21 E0 C1 09 21 E0 E0", "object 4, which does not come before it"),
        ("20 21 E0 C1 07 E0", "object 3, which"),
    ] {
        let (format, bytes) = (Orleans::default(), hex(bytes));
        assert_eq!(refused::<(Shared<Node>, Shared<Node>)>(&format, &bytes, Malformed, words), Some(3));
        assert_eq!(refused::<(Address, Address)>(&format, &bytes, Malformed, words), Some(3));
        assert_eq!(refused::<Value>(&format, &bytes, Malformed, words), Some(3));
        assert_eq!(refused::<Keeper>(&format, &bytes, Malformed, words), Some(3));
    }
    let to_a_reference = hex("20 00 07 41 01 C0 07 C0 09 E0");
    refused::<Vec<Rc<str>>>(&Orleans::default(), &to_a_reference, Malformed, "is a reference itself");
    refused::<Shape>(&Orleans::default(), &hex("38 03 E0"), Malformed, "type number 1");
}

#[test]
fn a_wrongly_typed_reference_is_a_mismatch() {
    let (format, to_an_object) = (Orleans::default(), hex("20 21 40 03 61 C1 05 E0 C1 05 E0"));
    refused::<(Shared<Node>, Rc<str>)>(&format, &to_an_object, TypeMismatch, "expected a string");
    refused::<(Shared<Node>, Rc<Address>)>(&format, &to_an_object, TypeMismatch, "`Node` stands where a `Address`");
    refused::<(Rc<str>, Shared<Node>)>(&format, &hex("20 41 03 61 C1 05 E0"), TypeMismatch, "expected an object");
}

/// Each object refers twice to the one before.
fn doubling(count: usize) -> Vec<u8> {
    let mut previous = 0;
    list(count, |message, delta, _| {
        let number = message.tag(0x20 | delta);
        message.field(0xC0, previous).field(0xC1, previous).end();
        previous = number;
    })
}

#[test]
fn references_do_not_expand_without_bound() {
    let bytes = doubling(100);
    refused::<Vec<Fork>>(&frugal(), &bytes, LimitExceeded, "Limits::with_memory");
    assert_eq!(to_vec(&frugal().decode::<Vec<Rc<SharedFork>>>(&bytes).unwrap()).unwrap(), bytes);
    assert_eq!(to_vec(&frugal().decode::<Vec<Value>>(&bytes).unwrap()).unwrap(), bytes);

    let copies = to_vec(&vec![Rc::<str>::from("x".repeat(20_000)); 20_000]).unwrap();
    let (result, allocations) = count_allocations(|| from_slice::<Vec<String>>(&copies));
    fails(result, LimitExceeded, "Limits::with_memory");
    assert!(allocations.peak < 72 << 20, "{allocations:?}");
}

#[test]
fn a_long_chain_of_references_is_too_deep_to_drop() {
    refused::<Vec<Rc<SharedFork>>>(&Orleans::default(), &doubling(100_000), LimitExceeded, "Limits::with_depth");
    assert_eq!(from_slice::<Vec<Rc<SharedFork>>>(&doubling(250)).unwrap().len(), 250);

    let mut nodes = vec![node("", None)];
    (0..300).for_each(|index| nodes.push(node("", Some(&nodes[index]))));
    fails(to_vec(&nodes), LimitExceeded, "Limits::with_depth");
}

#[test]
fn a_chain_built_through_weak_pointers_is_counted_too() {
    // Each item's weak pointer defines an object that owns the item, which owns the one before.
    let chain = |count| {
        let mut previous = 0;
        list(count, |message, delta, _| {
            let item = message.tag(0x20 | delta);
            let owner = message.tag(0x20);
            message.field(0xC1, item).end();
            message.field(0xC1, previous).end();
            previous = owner;
        })
    };
    assert_eq!(from_slice::<Vec<Shared<Cell>>>(&chain(100)).unwrap().len(), 100);
    refused::<Vec<Shared<Cell>>>(&Orleans::default(), &chain(100_000), LimitExceeded, "Limits::with_depth");

    let (mut items, mut owners) = (Vec::new(), Vec::<Shared<Cell>>::new());
    for _ in 0..200 {
        let item = shared(Cell { weak: Weak::new(), strong: owners.last().cloned() });
        owners.push(shared(Cell { weak: Weak::new(), strong: Some(item.clone()) }));
        item.borrow_mut().weak = Rc::downgrade(&owners[items.len()]);
        items.push(item);
    }
    fails(to_vec(&items), LimitExceeded, "Limits::with_depth");
}

#[test]
fn skipping_is_charged_at_every_level_of_a_replay() {
    let (mut message, mut previous) = (Message::default(), 0);
    message.tag(0x20);
    message.list(0, 100, |message, delta, _| {
        let number = message.tag(0x20 | delta);
        message.field(0xC0, previous).ballast(100);
        message.end();
        previous = number;
    });
    // Each of these reads the whole list again, and builds next to nothing.
    message.list(1, 200, |message, delta, _| _ = message.field(0xC0 | delta, previous));
    message.end();
    refused::<Last>(&frugal(), &message.bytes, LimitExceeded, "Limits::with_memory");
}

#[test]
fn many_values_may_share_one_large_object() {
    let bytes = after_a_large_object(60_000, 60_000, |message, large, _| _ = message.field(0xC0, large));
    assert_eq!(to_vec(&frugal().decode::<Vec<Value>>(&bytes).unwrap()).unwrap(), bytes);
}

#[test]
fn keys_that_refer_to_a_large_object_are_charged() {
    let keys = |ballast, count| {
        after_a_large_object(ballast, count, |message, large, index| {
            message.tag(0x20);
            message.field(0xC0, large).field(0x01, index).end();
        })
    };
    let bytes = keys(1000, 300);
    let tight = Orleans::default().with_limits(Limits::default().with_memory(1 << 17).with_memory_per_input_byte(0));
    refused::<BTreeSet<Value>>(&tight, &bytes, LimitExceeded, "comparing keys");
    refused::<HashSet<Value>>(&tight, &bytes, LimitExceeded, "comparing keys");
    refused::<BinaryHeap<Value>>(&tight, &bytes, LimitExceeded, "comparing keys");

    // The allowance ends with the decode.
    let values: Vec<Value> = tight.decode(&bytes).unwrap();
    assert_eq!(values, tight.decode::<Vec<Value>>(&bytes).unwrap());
    assert_eq!(frugal().decode::<BTreeSet<Value>>(&keys(10, 100)).unwrap().len(), 100);
}

#[test]
fn a_long_name_is_not_read_again_for_free() {
    polywire_tests::polywire_types! {
        #[schema(polymorphic)]
        enum Lenient { Circle(Circle), List(Vec<Rectangle>), #[schema(other)] Other }
    }
    let bytes = list(200_000, |message, _, index| {
        if index > 0 {
            return message.field(0x38, 1).end();
        }
        message.tag(0x31);
        message.bytes.extend([1, 0, 0, 0, 0]);
        message.varint(500_000).bytes.extend(vec![b'x'; 500_000]);
        message.end();
    });
    let tight = Orleans::default().with_limits(Limits::default().with_memory(16 << 20).with_memory_per_input_byte(0));
    refused::<Vec<Lenient>>(&tight, &bytes, LimitExceeded, "Limits::with_memory");
    assert_eq!(to_vec(&from_slice::<Value>(&bytes).unwrap()).unwrap(), bytes);
}
