//! Bad input inside an object with a `Weak` back edge, in a program that cannot unwind. It is no test,
//! because Cargo builds tests with unwinding whatever the profile says.

use std::{
    rc::{self, Rc},
    sync::{self, Arc},
};

use polywire::{
    DecodeOwned, Encode, ErrorKind, Format, Polywire,
    format::{Orleans, Packed},
};

const _: () = assert!(cfg!(panic = "abort"));

/// It has no empty value, so nothing can stand in for it after a failure.
#[derive(Polywire)]
struct Local {
    #[field(0)]
    parent: rc::Weak<Local>,
    #[field(1)]
    child: Option<Rc<Local>>,
    #[field(2, required)]
    name: String,
}

#[derive(Polywire)]
struct Shared {
    #[field(0)]
    parent: sync::Weak<Shared>,
    #[field(1)]
    child: Option<Arc<Shared>>,
    #[field(2)]
    name: String,
}

/// It has no empty value either, which an `Arc` needs for its back edges.
#[derive(Polywire)]
struct Strict {
    #[field(0)]
    me: sync::Weak<Strict>,
    #[field(1, required)]
    id: u8,
}

/// Decodes the value's message, after checking that it fails wherever it is cut and with a bad name.
fn reread<T: Encode + DecodeOwned>(format: &impl Format, value: &T) -> T {
    let bytes = format.encode(value).unwrap();
    let kind_of = |bytes: &[u8]| format.decode::<T>(bytes).err().map(|error| error.kind());
    (0..bytes.len()).for_each(|len| assert_eq!(kind_of(&bytes[..len]), Some(ErrorKind::UnexpectedEnd), "{len} bytes"));
    for name in [b"root", b"leaf"] {
        let mut damaged = bytes.clone();
        damaged[bytes.windows(4).position(|text| text == name).unwrap()] = 0xFF;
        assert_eq!(kind_of(&damaged), Some(ErrorKind::InvalidValue));
    }
    format.decode(&bytes).unwrap()
}

macro_rules! check {
    ($format:expr, $pointer:ident<$node:ident>) => {{
        let tree = $pointer::new_cyclic(|root| {
            let leaf = $node { parent: root.clone(), child: None, name: "leaf".into() };
            $node { parent: Default::default(), child: Some($pointer::new(leaf)), name: "root".into() }
        });
        let root = reread(&$format, &tree);
        assert_eq!(root.child.as_ref().unwrap().parent.upgrade().unwrap().name, "root");
    }};
}

fn main() {
    check!(Orleans::default(), Rc<Local>);
    check!(Packed::default(), Rc<Local>);
    check!(Orleans::default(), Arc<Shared>);
    check!(Packed::default(), Arc<Shared>);
    let bytes = polywire::to_vec(&Arc::new_cyclic(|me| Strict { me: me.clone(), id: 7 })).unwrap();
    let error = polywire::from_slice::<Arc<Strict>>(&bytes).err().unwrap();
    assert!(error.kind() == ErrorKind::Cycle && error.message().contains("panic = \"abort\""), "{error}");
    println!("bad input in a cycle is an error under panic = \"abort\"");
}
