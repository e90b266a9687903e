//! What `validate` would refuse to read is refused by files, and by a format that is asked to.

#[macro_use]
#[allow(dead_code)]
#[path = "large/support.rs"]
mod support;

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
    sync::{Arc, Mutex, Weak},
};

use polywire::{
    Encode,
    ErrorKind::{Cycle, InvalidValue},
    Format, Limits, Polywire, Result,
    file::Log,
    format::Orleans,
};
use polywire_tests::hex;

use support::fails;

fn to_vec(value: &impl Encode) -> Result<Vec<u8>> {
    Orleans::default().with_validated_encoding(true).encode(value)
}

#[track_caller]
fn refused<T>(result: Result<T>, text: &str) {
    let Err(error) = result else { panic!("expected `{text}`") };
    assert_eq!((error.kind(), error.to_string().as_str()), (InvalidValue, text));
}

fn require(holds: bool, message: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(message) }
}

#[derive(Polywire, Default)]
#[schema(validate = |this: &Self| require(this.0 > 0, "zero"))]
struct Count(u8);

#[derive(Polywire)]
#[schema(transparent, validate = |this: &Self| require(!this.0.is_empty(), "empty"))]
struct NonEmpty<T>(Vec<T>);

#[test]
fn every_format_refuses_with_the_path() {
    fn check(format: impl Format) {
        let unchecked = format.encode(&Count(0)).unwrap();
        fails(format.decode::<Count>(&unchecked), InvalidValue, "zero");

        let format = format.with_validated_encoding(true);
        refused(format.encode(&NonEmpty(vec![Count(1), Count(0)])), "NonEmpty[1]: zero");
        refused(format.encoded_len(&NonEmpty::<Count>(vec![])), "NonEmpty: empty");
        fails(format.encode(&(1_u8, NonEmpty::<u8>(vec![]))), InvalidValue, ".1: empty");
        assert!(format.encode(&NonEmpty(vec![Count(7)])).unwrap().len() > 1);
    }
    in_every_format!(check);
}

#[test]
fn files_refuse_and_keep_what_they_held() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("count");
    polywire::save(&path, &Count(1)).unwrap();
    fails(polywire::save(&path, &Count(0)), InvalidValue, "Count: zero");
    assert_eq!(polywire::load::<Count>(&path).unwrap().0, 1);

    let mut log = Log::open(folder.path().join("log")).unwrap();
    fails(log.append(&Count(0)), InvalidValue, "Count: zero");
    log.append(&Count(2)).unwrap();
    log.flush().unwrap();
    assert_eq!(
        Log::read::<Count>(folder.path().join("log")).unwrap().map(|count| count.unwrap().0).collect::<Vec<_>>(),
        [2]
    );
}

#[test]
fn enums_surrogates_and_bases_are_validated() {
    #[derive(Polywire)]
    #[schema(in_order, validate = |this: &Self| require(!matches!(this, Self::Retired), "retired"))]
    enum State {
        Retired,
        Counting(#[field(base)] Count),
    }
    #[derive(Polywire)]
    #[schema(polymorphic, validate = |_| require(false, "never"))]
    enum Case {
        Number(i32),
    }
    #[derive(Polywire)]
    #[schema(via = u8, validate = |this: &Self| require(this.0 % 2 == 0, "odd"))]
    struct Even(u8);
    impl From<&Even> for u8 {
        fn from(even: &Even) -> Self {
            even.0.min(100)
        }
    }
    impl From<u8> for Even {
        fn from(number: u8) -> Self {
            Self(number)
        }
    }
    #[derive(Polywire)]
    struct Sub<T>(#[field(base)] T);

    refused(to_vec(&State::Retired), "State: retired");
    refused(to_vec(&State::Counting(Count(0))), "State: zero");
    refused(to_vec(&Case::Number(1)), "Case: never");
    refused(to_vec(&Even(3)), "Even: odd");
    // A reader will see 100.
    assert_eq!(to_vec(&Even(101)).unwrap(), hex("00 C9"));
    refused(to_vec(&Sub(Sub(Count(0)))), "Sub: zero");
    assert_eq!(to_vec(&Sub(Count(1))).unwrap(), hex("20 01 03 E8 E0"));
}

#[test]
fn an_invalid_empty_value_is_not_left_out() {
    #[derive(Polywire)]
    #[schema(omit_defaults)]
    struct Sparse<T>(T);
    #[derive(Polywire)]
    struct Sub(#[field(base)] Count);

    refused(to_vec(&Sparse(Count(0))), "Sparse.0: zero");
    refused(to_vec(&Sparse(Sub(Count(0)))), "Sparse.0: zero");
    refused(to_vec(&Sparse(NonEmpty::<Count>(vec![]))), "Sparse.0: empty");
}

#[test]
fn a_skipped_field_is_seen_as_a_reader_will_see_it() {
    #[derive(Polywire)]
    #[schema(validate = Self::check)]
    struct Order {
        #[field(0)]
        quantity: u8,
        #[field(1)]
        parts: Vec<Count>,
        #[field(skip)]
        is_trusted: bool,
        #[field(skip)]
        total: OnceCell<u8>,
    }
    impl Order {
        fn check(&self) -> Result<(), &'static str> {
            self.total.set(self.quantity * 2).map_err(|_| "filled in twice")?;
            require(self.is_trusted || self.quantity < 10, "too many")
        }
    }
    let order = |quantity, parts| Order { quantity, parts, is_trusted: true, total: 0.into() };

    assert_eq!(to_vec(&order(1, vec![])).unwrap(), hex("20 00 03 21 E0 E0"));
    refused(to_vec(&order(10, vec![])), "Order: too many");
    refused(to_vec(&order(1, vec![Count(0)])), "Order.parts[0]: zero");
}

#[test]
fn a_borrowed_cell_is_an_error_and_no_panic() {
    #[derive(Polywire)]
    #[schema(validate = |this: &Self| require(*this.0.borrow() > 0, "zero"))]
    struct Shared(Rc<RefCell<u8>>);

    let shared = Shared(Rc::default());
    refused(to_vec(&shared), "Shared: zero");
    let _held = shared.0.borrow_mut();
    fails(to_vec(&shared), InvalidValue, "the RefCell cannot be read");
}

#[test]
fn a_function_never_meets_a_lock_that_the_encode_holds() {
    #[derive(Polywire, Default)]
    #[schema(validate = |this: &Self| require(this.0.upgrade().is_none_or(|up| up.try_lock().is_ok()), "would block"))]
    struct Node(Weak<Mutex<Node>>, Vec<Node>, Option<Count>);

    let root = Arc::new(Mutex::new(Node::default()));
    root.lock().unwrap().1.push(Node(Arc::downgrade(&root), vec![], Some(Count(1))));
    let read: Arc<Mutex<Node>> = polywire::from_slice(&to_vec(&root).unwrap()).unwrap();
    assert!(read.lock().unwrap().1[0].0.ptr_eq(&Arc::downgrade(&read)));

    root.lock().unwrap().1[0].2 = Some(Count(0));
    fails(to_vec(&root), InvalidValue, ".1[0].2: zero");
}

#[test]
fn a_cycle_is_refused_if_a_reader_could_not_stand_in_for_its_cell() {
    #[derive(Polywire)]
    struct Ring<T: 'static>(T, Option<Rc<RefCell<Ring<T>>>>);
    fn encode<T: Encode + 'static>(value: T) -> Result<Vec<u8>> {
        let ring = Rc::new(RefCell::new(Ring(value, None)));
        ring.borrow_mut().1 = Some(ring.clone());
        let bytes = to_vec(&ring);
        ring.borrow_mut().1 = None;
        bytes
    }

    assert_eq!(encode(1_u8).unwrap(), hex("20 01 03 C1 03 E0"));
    fails(encode(Count(1)), Cycle, "empty value");
    fails(encode(std::num::NonZeroU8::MIN), Cycle, "empty value");
}

#[test]
fn a_function_may_need_a_bound_of_decoding() {
    #[derive(Polywire)]
    #[schema(validate = is_set)]
    struct Inferred<T: PartialEq>(#[field(default)] T);
    fn is_set<T: PartialEq + Default>(this: &Inferred<T>) -> Result<(), &'static str> {
        require(this.0 != T::default(), "unset")
    }
    #[derive(Polywire)]
    #[schema(validate = |this: &Self| require(this.0 != T::default(), "unset"))]
    struct Declared<T: PartialEq + Default>(#[field(default)] T);
    fn encode_only<T: Encode + PartialEq>(value: T) -> Vec<u8> {
        to_vec(&Inferred(value)).unwrap()
    }

    assert_eq!(encode_only(1_u8), hex("20 01 03 E0"));
    refused(to_vec(&Declared(0_u8)), "Declared: unset");
}

#[test]
fn writers_and_readers_of_files_share_the_cap_on_memory() {
    let most = isize::MAX as usize / 4;
    assert_eq!(Limits::default().with_memory(usize::MAX).memory_for(0), most);
    assert_eq!(Limits::default().memory_for(usize::MAX), most);
    assert_eq!(Limits::default().memory_for(10), (64 << 20) + 640);
}
