//! Preserved fields are `Send`, though they may hold a weak pointer to an `Rc`.

use std::{rc::Rc, sync::Arc, thread};

use polywire::{UnknownFields, from_slice, to_vec};

polywire_robustness::polywire_types! {
    struct Old<P> { #[field(1)] known: P, #[field(unknown)] rest: UnknownFields }
}

fn message() -> Vec<u8> {
    let shared = Rc::new(7_u8);
    to_vec(&(&shared, &shared)).unwrap()
}

#[test]
fn another_thread_never_touches_the_counts_of_an_rc() {
    let Old::<Rc<u8>> { known, rest } = from_slice(&message()).unwrap();
    assert_eq!(Rc::weak_count(&known), 1);
    let other = thread::spawn(move || to_vec(&Old { known: 8_u8, rest }).unwrap());
    // Miri would see a race with these.
    drop((Rc::downgrade(&known), known.clone()));
    assert_eq!(from_slice::<(u8, u8)>(&other.join().unwrap()).unwrap(), (8, 7));
    assert_eq!(Rc::weak_count(&known), 1, "it is leaked, not released");
}

#[test]
fn any_thread_releases_an_arc() {
    let Old::<Arc<u8>> { known, rest } = from_slice(&message()).unwrap();
    assert_eq!(Arc::weak_count(&known), 1);
    thread::spawn(move || drop(rest)).join().unwrap();
    assert_eq!(Arc::weak_count(&known), 0);
}
