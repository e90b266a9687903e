//! Identity, weak pointers, cycles and interning.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::{Arc, Mutex},
};

use polywire::{
    ErrorKind::{Cycle, TrailingBytes},
    Format,
};

use crate::{
    count_allocations,
    kit::{
        Run,
        outcome::IN_FULL,
        run::{keep, reread, reread_text, text},
        sample::{check_damage, check_outputs, erase},
        samples::types::{Interned, Point},
    },
};

crate::polywire_types! {
    struct Twice { #[field(0)] first: Rc<Point>, #[field(1)] second: Rc<Point> }
    struct Second { #[field(1)] second: Rc<Point> }
    struct Copies { #[field(0)] first: Point, #[field(1)] second: Point }
    struct Folder { #[field(0)] parent: Weak<RefCell<Folder>>, #[field(1)] children: Vec<Rc<RefCell<Folder>>> }
    struct Myself { #[field(0)] me: Weak<Myself> }
    struct Link { #[field(0)] number: u32, #[field(1)] next: Option<Rc<RefCell<Link>>> }
    struct Locked { #[field(0)] next: Option<Arc<Mutex<Locked>>> }
    struct Owned { #[field(0)] number: u32, #[field(1)] next: Option<Box<Owned>> }

    #[schema(via = Rc<u32>)]
    struct Fresh(u32);
}

impl From<&Fresh> for Rc<u32> {
    fn from(fresh: &Fresh) -> Self {
        Self::new(fresh.0)
    }
}

impl From<Rc<u32>> for Fresh {
    fn from(number: Rc<u32>) -> Self {
        Self(*number)
    }
}

pub(super) const SHARED: &str = "shared";

pub(super) fn sharing(same: bool) -> String {
    if same { SHARED } else { IN_FULL }.to_owned()
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    identity(run);
    weak_pointers(run);
    cycles(run);
}

fn identity<F: Format>(run: &mut Run<F>) {
    let point = Point { x: 1, y: 2 };
    let twice = || {
        let first = Rc::new(point);
        Twice { second: first.clone(), first }
    };
    run.gives("identity/rc", SHARED, &|format| {
        let back: Twice = reread(format, &twice())?;
        assert_eq!(text(&back), text(&twice()));
        Ok(sharing(Rc::ptr_eq(&back.first, &back.second)))
    });
    run.gives("identity/arc_str", SHARED, &|format| {
        let back: Vec<Arc<str>> = reread(format, &vec![Arc::<str>::from("text"); 2])?;
        assert_eq!(text(&back), r#"["text", "text"]"#);
        Ok(sharing(Arc::ptr_eq(&back[0], &back[1])))
    });
    run.gives("identity/arc_slice", SHARED, &|format| {
        let back: Vec<Arc<[u32]>> = reread(format, &vec![Arc::<[u32]>::from([1, 2]); 2])?;
        assert_eq!(text(&back), "[[1, 2], [1, 2]]");
        Ok(sharing(Arc::ptr_eq(&back[0], &back[1])))
    });
    run.holds("equal_values_stay_apart", &|format| {
        let back: Twice = reread(format, &Twice { first: Rc::new(point), second: Rc::new(point) })?;
        assert!(!Rc::ptr_eq(&back.first, &back.second));
        Ok(())
    });
    run.gives("freed_surrogates_stay_apart", "[Fresh(1), Fresh(2), Fresh(3)]", &|format| {
        reread_text::<Vec<Fresh>>(format, &vec![Fresh(1), Fresh(2), Fresh(3)])
    });
    run.reads("reference_as_plain_value", twice(), Copies { first: point, second: point });
    run.reads("reference_into_skipped_field", twice(), Second { second: Rc::new(point) });
    run.gives("intern", SHARED, &|format| {
        let long = "a string that repeats";
        let value = Interned { first: long.to_owned(), rest: vec![long.to_owned(); 3] };
        assert_eq!(reread_text::<Interned>(format, &value)?, text(&value));
        let copies = format.encode(&value)?.windows(long.len()).filter(|bytes| *bytes == long.as_bytes()).count();
        assert!(copies == 1 || copies == 4, "{copies} copies");
        Ok(sharing(copies == 1))
    });
}

fn family() -> Rc<RefCell<Folder>> {
    let folder = |parent| Rc::new(RefCell::new(Folder { parent, children: Vec::new() }));
    let root = folder(Weak::new());
    root.borrow_mut().children = vec![folder(Rc::downgrade(&root)), folder(Rc::downgrade(&root))];
    root
}

fn weak_pointers<F: Format>(run: &mut Run<F>) {
    run.holds("weak_dangling", &|format| {
        assert!(reread::<Myself>(format, &Myself { me: Weak::new() })?.me.upgrade().is_none());
        Ok(())
    });
    run.holds("cycle/weak_parent", &|format| {
        let bytes = keep(check_outputs(&*erase(family()), format)?);
        let root: Rc<RefCell<Folder>> = format.decode(bytes)?;
        let children: Vec<_> = root.borrow().children.iter().map(Rc::downgrade).collect();
        assert_eq!(children.len(), 2);
        for child in &root.borrow().children {
            assert!(child.borrow().parent.upgrade().is_some_and(|parent| Rc::ptr_eq(&parent, &root)));
        }
        drop(root);
        assert!(children.iter().all(|child| child.upgrade().is_none()), "dropping the root frees all");
        check_damage(format, bytes, &|format, bytes| {
            format.decode::<Rc<RefCell<Folder>>>(bytes).map(|_| String::new())
        });
        Ok(())
    });
    run.holds("cycle/weak_without_cell", &|format| {
        let back: Rc<Myself> = reread(format, &Rc::new_cyclic(|me| Myself { me: me.clone() }))?;
        assert!(back.me.upgrade().is_some_and(|me| Rc::ptr_eq(&me, &back)));
        Ok(())
    });
}

fn encode_ring<F: Format>(format: &F) -> polywire::Result<Vec<u8>> {
    let first = Rc::new(RefCell::new(Link { number: 1, next: None }));
    first.borrow_mut().next = Some(Rc::new(RefCell::new(Link { number: 2, next: Some(first.clone()) })));
    let bytes = format.encode(&first);
    first.borrow_mut().next = None;
    bytes
}

fn cycles<F: Format>(run: &mut Run<F>) {
    run.holds("cycle/ref_cell", &|format| {
        let first: Rc<RefCell<Link>> = format.decode(&encode_ring(format)?)?;
        let second = first.borrow_mut().next.take().expect("a second link");
        assert_eq!((first.borrow().number, second.borrow().number), (1, 2));
        assert!(second.borrow().next.as_ref().is_some_and(|next| Rc::ptr_eq(next, &first)));
        Ok(())
    });
    run.holds("cycle/mutex", &|format| {
        let take_next = |node: &Mutex<Locked>| node.lock().expect("no panic").next.take();
        let node = Arc::new(Mutex::new(Locked { next: None }));
        node.lock().expect("no panic").next = Some(node.clone());
        let bytes = format.encode(&node);
        take_next(&node);
        let back: Arc<Mutex<Locked>> = format.decode(&bytes?)?;
        assert!(take_next(&back).is_some_and(|next| Arc::ptr_eq(&next, &back)));
        Ok(())
    });
    run.holds("cycle/failure_leaks_nothing", &|format| {
        let bytes = [encode_ring(format)?, vec![0]].concat();
        let fail = |len: usize| format.decode::<Rc<RefCell<Link>>>(&bytes[..len]).err().map(|error| error.kind());
        // This first use of the type may fill caches.
        assert_eq!(fail(bytes.len()), Some(TrailingBytes));
        for len in [bytes.len(), bytes.len() - 2] {
            let (error, allocations) = count_allocations(|| fail(len));
            assert_eq!((error.is_some(), allocations.live), (true, 0), "{len} of {} bytes", bytes.len());
        }
        Ok(())
    });
    run.fails("cycle/into_owning_type", Cycle, &|format| Ok(text(&format.decode::<Owned>(&encode_ring(format)?)?)));
}
