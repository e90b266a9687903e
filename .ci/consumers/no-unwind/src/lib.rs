//! Shared pointers when Polywire is built without `std`. As under `panic = "abort"`, it cannot
//! unwind out of `Arc::new_cyclic`.

#![cfg(test)]

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::{
        Arc,
        atomic::{AtomicIsize, AtomicU8, Ordering::Relaxed},
    },
};

use polywire::{ErrorKind, Polywire, UnknownFields, from_slice, to_vec};

static ALIVE: AtomicIsize = AtomicIsize::new(0);

/// Counts the trees that exist, spare ones included.
struct Counted;

impl Default for Counted {
    fn default() -> Self {
        ALIVE.fetch_add(1, Relaxed);
        Self
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.fetch_sub(1, Relaxed);
    }
}

#[derive(Polywire)]
struct Tree {
    #[field(0)]
    parent: Weak<Tree>,
    #[field(1)]
    child: Option<Rc<Tree>>,
    #[field(skip)]
    _counted: Counted,
}

#[derive(Polywire)]
struct Strict {
    #[field(0)]
    me: Weak<Strict>,
    #[field(1, required)]
    id: u8,
}

#[test]
fn a_type_with_an_empty_value_has_weak_back_edges_and_leaks_on_no_failure() {
    let bytes = [0x20, 0xC0, 0x01, 0x21, 0xC0, 0x03, 0xC1, 0x01, 0xE0, 0xE0];
    let root: Rc<Tree> = from_slice(&bytes).unwrap();
    assert!(root.child.as_ref().unwrap().parent.ptr_eq(&Rc::downgrade(&root)));
    assert_eq!((to_vec(&root).unwrap(), ALIVE.load(Relaxed)), (bytes.to_vec(), 2));
    drop(root);

    for len in 0..bytes.len() {
        let kind = from_slice::<Rc<Tree>>(&bytes[..len]).err().map(|error| error.kind());
        assert_eq!((kind, ALIVE.load(Relaxed)), (Some(ErrorKind::UnexpectedEnd), 0), "{len} bytes");
    }
}

#[derive(Polywire)]
struct AtomicStrict {
    #[field(0)]
    me: std::sync::Weak<AtomicStrict>,
    #[field(1, required)]
    id: u8,
}

#[test]
fn a_type_without_one_has_back_edges_in_an_rc_but_not_in_an_arc() {
    let twice: [Arc<AtomicStrict>; 2] =
        from_slice(&[0x20, 0x00, 0x05, 0x21, 0x01, 0x0F, 0xE0, 0xC0, 0x07, 0xE0]).unwrap();
    assert!(Arc::ptr_eq(&twice[0], &twice[1]) && twice[0].id == 7);

    let bytes = [0x20, 0xC0, 0x03, 0x01, 0x0F, 0xE0];
    let strict: Rc<Strict> = from_slice(&bytes).unwrap();
    assert!(strict.me.ptr_eq(&Rc::downgrade(&strict)) && strict.id == 7);

    let error = from_slice::<Arc<AtomicStrict>>(&bytes).err().unwrap();
    assert!(error.kind() == ErrorKind::Cycle && error.message().contains("empty value"), "{error}");
}

#[test]
fn kept_fields_follow_an_arc_and_copy_an_rc() {
    #[derive(Polywire)]
    struct Old<P> {
        #[field(0)]
        number: P,
        #[field(unknown)]
        rest: UnknownFields,
    }
    let bytes = [0x20, 0x00, 0x03, 0xC1, 0x05, 0xE0];

    let old: Old<Arc<AtomicU8>> = from_slice(&bytes).unwrap();
    old.number.store(2, Relaxed);
    assert_eq!(to_vec(&old).unwrap(), [0x20, 0x00, 0x05, 0xC1, 0x05, 0xE0]);

    let old: Old<Rc<RefCell<u8>>> = from_slice(&bytes).unwrap();
    old.number.replace(2);
    assert_eq!(to_vec(&old).unwrap(), [0x20, 0x00, 0x05, 0x01, 0x03, 0xE0]);
}
