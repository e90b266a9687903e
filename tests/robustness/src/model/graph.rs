//! Shared objects, with and without cycles.

use std::{
    cell::RefCell,
    fmt,
    rc::{Rc, Weak},
    sync::Arc,
};

use polywire::Polywire;

use super::Point;

/// Dropping it takes its cycles apart.
#[derive(Polywire, Debug, Default)]
pub struct Graph {
    #[field(0)]
    pub points: Vec<Rc<Point>>,
    #[field(1)]
    pub names: Vec<Arc<str>>,
    #[field(2)]
    pub links: Vec<Rc<Link>>,
    #[field(3)]
    pub folders: Vec<Rc<RefCell<Folder>>>,
}

crate::polywire_types! {
    pub struct Link { #[field(0)] pub next: Option<Rc<Link>>, #[field(1)] pub back: Weak<Link> }
}

#[derive(Polywire, Default)]
pub struct Folder {
    #[field(0)]
    pub label: u8,
    #[field(1)]
    pub parent: Weak<RefCell<Folder>>,
    #[field(2)]
    pub children: Vec<Rc<RefCell<Folder>>>,
}

impl Link {
    pub(super) fn depth(&self) -> u32 {
        std::iter::successors(Some(self), |link| link.next.as_deref()).count() as u32
    }
}

/// Shows its children by their labels, since they may lead back to it.
impl fmt::Debug for Folder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let children: Vec<u8> = self.children.iter().map(|child| child.borrow().label).collect();
        write!(f, "Folder {} of {children:?}", self.label)
    }
}

impl Drop for Graph {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.folders);
        while let Some(folder) = pending.pop() {
            let Folder { parent, children, .. } = folder.take();
            pending.extend(children.into_iter().chain(parent.upgrade()));
        }
    }
}
