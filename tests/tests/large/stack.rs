//! Values that must be built on the stack are refused before they overflow it.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, BTreeSet, HashMap},
    rc::{Rc, Weak},
    sync::{self, Arc},
};

use polywire::{
    Adapter, DecodeOwned, Encode,
    ErrorKind::LimitExceeded,
    Format, Limits, Polywire, Result,
    format::{Orleans, Packed},
};

use super::{fails, on_thread};

const SIZE: usize = 60_000;
type Block = [u8; SIZE];

/// Tries ever larger limits, each on a thread with little more stack than that, until one is enough.
fn needs_stack<F: Format>(format: &F, run: &(dyn Fn(&F) -> Result<()> + Sync)) {
    let attempt = |limit: usize| {
        let format = format.clone().with_limits(Limits::default().with_stack(limit));
        on_thread(limit + SIZE, || run(&format))
    };
    fails(attempt(SIZE), LimitExceeded, "must be built on the stack");
    let refused = |copies: &usize| {
        attempt(copies * SIZE).map_err(|error| fails::<()>(Err(error), LimitExceeded, "with_stack")).is_err()
    };
    assert!((2..100).take_while(refused).count() < 98, "{format:?}");
}

/// Reads `written` as a `T`, and checks that writing that gives a message with the same blocks.
fn reads<T: Encode + DecodeOwned>(format: &impl Format, written: &impl Encode) {
    let roomy = format.clone().with_limits(Limits::default().with_stack(32 << 20));
    let bytes = roomy.encode(written).unwrap();
    let sevens = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == 7).count() / SIZE;
    needs_stack(format, &|format| {
        let again = format.encode(&format.decode::<T>(&bytes)?)?;
        assert_eq!(sevens(&again), sevens(&bytes));
        Ok(())
    });
}

fn block() -> Box<Block> {
    vec![7; SIZE].try_into().unwrap()
}

#[derive(Polywire)]
enum Message<T> {
    #[schema(0)]
    Data {
        #[field(1, required)]
        block: T,
    },
}

#[derive(Polywire)]
struct Node<P, T> {
    #[field(0)]
    me: P,
    #[field(1)]
    block: T,
}

#[derive(Polywire)]
#[schema(transparent)]
struct RcNode(Node<Weak<RcNode>, Block>);

#[derive(Polywire)]
#[schema(transparent)]
struct ArcNode(Node<sync::Weak<ArcNode>, Block>);

#[test]
fn enums_options_cells_and_map_entries() {
    fn check(format: impl Format) {
        reads::<Box<Message<Block>>>(&format, &Message::Data { block: block() });
        reads::<Vec<Option<Block>>>(&format, &vec![Some(Rc::new(block()))]);
        reads::<Rc<RefCell<Block>>>(&format, &Rc::new(block()));
        // Enough entries to split a node of the tree.
        reads::<BTreeMap<u8, Block>>(&format, &BTreeMap::from_iter((0..100).map(|key: u8| (key, block()))));
    }
    in_every_format!(check);
}

struct AsArray;

impl Adapter<'_, Vec<u8>> for AsArray {
    type Wire = Block;

    fn to_wire(value: &Vec<u8>) -> Result<Block> {
        Ok(value[..].try_into().unwrap())
    }

    fn from_wire(wire: Block) -> Result<Vec<u8>> {
        Ok(wire.into())
    }
}

#[derive(Polywire)]
#[schema(transparent)]
struct Adapted(#[field(with = AsArray)] Vec<u8>);

#[derive(Polywire)]
#[schema(transparent)]
struct Mirrored(#[field(with = [_; SIZE])] Block);

#[derive(Polywire)]
struct Changed {
    #[field(2, was(1, from = Block))]
    block: Vec<u8>,
}

#[derive(Polywire)]
#[schema(via = Block)]
struct Converted(Vec<u8>);

impl From<&Converted> for Block {
    fn from(value: &Converted) -> Self {
        value.0[..].try_into().unwrap()
    }
}

impl From<Block> for Converted {
    fn from(block: Block) -> Self {
        Self(block.into())
    }
}

#[derive(Polywire)]
#[repr(C, packed)]
struct Unaligned(u8, Block);

#[derive(Polywire)]
#[schema(omit_defaults)]
struct Defaulted {
    #[field(1, default = [1; SIZE])]
    block: Block,
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Open<T> {
    Block(T),
}

#[test]
fn conversions_wrappers_and_other_collections() {
    fn check(format: impl Format) {
        reads::<Adapted>(&format, &block());
        reads::<Converted>(&format, &block());
        reads::<Box<Unaligned>>(&format, &(1_u8, block()));
        reads::<Box<Defaulted>>(&format, &(block(),));
        reads::<Box<Cell<Block>>>(&format, &block());
        reads::<Box<Open<Block>>>(&format, &Open::Block(block()));
        reads::<Box<Result<Option<std::cmp::Reverse<Block>>, u8>>>(&format, &Ok::<_, u8>(Some(block())));
        #[cfg(feature = "integrations")]
        reads::<Box<smallvec::SmallVec<Block>>>(&format, &block());
        reads::<Box<Mirrored>>(&format, &vec![7_u16; SIZE]);
        reads::<Box<Changed>>(&format, &Node { me: 0_u8, block: block() });
        reads::<HashMap<u8, Block>>(&format, &HashMap::from([(1_u8, block())]));
        let distinct = |first| Box::new([&[first][..], &block()[1..]].concat());
        reads::<BTreeSet<Block>>(&format, &Vec::from_iter((100..200).map(distinct)));
    }
    check(Orleans::default());
    check(Packed::default());
}

#[test]
fn an_object_with_a_weak_pointer_to_itself() {
    let bytes = [&[0x20, 0xC0, 0x03, 0x41, 0x04, 0x53, 0x07][..], &block()[..], &[0xE0]].concat();
    needs_stack(&Orleans::default(), &|format| {
        let node: Rc<RcNode> = format.decode(&bytes)?;
        assert!(node.0.me.ptr_eq(&Rc::downgrade(&node)) && node.0.block == *block());
        Ok(())
    });
    needs_stack(&Orleans::default(), &|format| {
        let node: Arc<ArcNode> = format.decode(&bytes)?;
        assert!(node.0.me.ptr_eq(&Arc::downgrade(&node)) && node.0.block == *block());
        Ok(())
    });
}

#[test]
#[cfg(any(target_os = "linux", target_os = "macos", windows))]
fn the_default_limit_stretches_as_far_as_the_thread_allows() {
    type Large = Box<Message<([Block; 6], Vec<u8>)>>;
    let bytes = polywire::to_vec(&Message::Data { block: (vec![block(); 6], vec![1_u8]) }).unwrap();
    let read = |format: Orleans| {
        let message: Large = format.decode(&bytes)?;
        let Message::Data { block: (blocks, tail) } = &*message;
        assert!(blocks[5] == *block() && tail == &[1]);
        Ok(())
    };
    on_thread(8 << 20, || read(Orleans::default())).unwrap();
    fails(on_thread(2 << 20, || read(Orleans::default())), LimitExceeded, "with_stack");
    let strict = Orleans::default().with_limits(Limits::default().with_stack(2 << 20));
    fails(on_thread(8 << 20, || read(strict)), LimitExceeded, "with_stack");
}

#[test]
fn a_huge_default_or_surrogate_is_not_built_without_room_for_it() {
    #[derive(Polywire)]
    #[schema(omit_defaults)]
    struct Sparse<T>(T);
    #[derive(Polywire)]
    struct Sub(#[field(base)] Defaulted);

    let sub = Box::new(Sparse(Sub(Defaulted { block: [1; SIZE] })));
    let (adapted, converted) = (Sparse(Adapted(vec![0; SIZE])), Sparse(Converted(vec![0; SIZE])));
    let tight = Orleans::default().with_limits(Limits::default().with_stack(SIZE / 4));
    on_thread(SIZE * 2 / 3, || {
        let results = [tight.encode(&sub.0), tight.encode(&sub), tight.encode(&adapted), tight.encode(&converted)];
        results.into_iter().for_each(|result| fails(result, LimitExceeded, "must be built on the stack"));
    });
    #[cfg(any(target_os = "linux", target_os = "macos", windows))]
    on_thread(8 << 20, || {
        let results = [polywire::to_vec(&sub), polywire::to_vec(&adapted), polywire::to_vec(&converted)];
        assert_eq!(results.map(Result::unwrap), [[0x20, 0xE0]; 3]);
    });
}
