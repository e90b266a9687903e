//! What is computed once for each type of this program. No input can make these tables grow.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use once_cell::race::OnceBox;
use typeid::ConstTypeId;

use super::{super::header::Header, Layout, canonical_bytes, fingerprint, write_tag};
use crate::{
    Schema,
    buffer::push_leb128,
    error::Result,
    format::common::append_map::{AppendMap, address_of},
    shape::{Polymorphic, Shape, TypeTag},
};

/// The schema of a type in this program.
pub(in super::super) struct OwnSchema {
    pub fingerprint: u64,
    pub bytes: Box<[u8]>,
    /// Its type tag, the length of its schema and the schema, if it has an id or a name.
    pub open_header: Option<Box<[u8]>>,
    layout: OnceBox<Arc<Layout>>,
}

static OWN: AppendMap<ConstTypeId, OwnSchema, 256> = AppendMap::new();
/// The same entries by the address of a shape, which is faster to compare than a type id. One type's
/// shape may have several addresses.
static BY_ADDRESS: AppendMap<u64, &OwnSchema, 256> = AppendMap::new();

impl OwnSchema {
    #[inline]
    pub(in super::super) fn of(shape: &'static Shape) -> &'static Self {
        BY_ADDRESS.get(address_of(shape)).copied().unwrap_or_else(|| Self::find(shape))
    }

    #[cold]
    #[inline(never)]
    fn find(shape: &'static Shape) -> &'static Self {
        BY_ADDRESS.insert(address_of(shape), OWN.get(shape.identity).unwrap_or_else(|| Self::build(shape)))
    }

    fn build(shape: &'static Shape) -> &'static Self {
        let bytes = canonical_bytes(&Schema::of_shape(shape));
        let open_header = shape.tag().ok().map(|tag| Self::encode_open_header(&tag, &bytes).into());
        OWN.insert(
            shape.identity,
            Self { fingerprint: fingerprint(&bytes), bytes: bytes.into(), open_header, layout: OnceBox::new() },
        )
    }

    pub(in super::super) fn encode_open_header(tag: &TypeTag<'_>, schema: &[u8]) -> Vec<u8> {
        let mut header = Vec::new();
        write_tag(tag, &mut header);
        push_leb128(&mut header, schema.len() as u64);
        header.extend_from_slice(schema);
        header
    }

    /// Whether a message with this header was written under this schema.
    #[inline]
    pub(in super::super) fn matches(&self, header: Header<'_>) -> bool {
        header.fingerprint == self.fingerprint && header.schema.is_none_or(|schema| *schema == *self.bytes)
    }

    /// Needed only to walk a value without decoding it, or to compare with another writer's schema.
    pub(in super::super) fn layout(&self) -> Result<&Arc<Layout>> {
        self.layout.get_or_try_init(|| Layout::parse(&self.bytes).map(|layout| Box::new(Arc::new(layout))))
    }
}

/// How the cases of a polymorphic enum are numbered on the wire: by type tag.
pub(in super::super) struct CaseOrder {
    /// The declared index of each wire number.
    pub declared: Box<[usize]>,
    /// The wire number of each declared index, or `None` if a reader would take the case for another.
    pub numbers: Box<[Option<usize>]>,
}

static CASE_ORDERS: AppendMap<u64, CaseOrder, 64> = AppendMap::new();

impl CaseOrder {
    #[inline]
    pub(in super::super) fn of(set: &'static Polymorphic) -> &'static Self {
        let key = address_of(set);
        CASE_ORDERS.get(key).unwrap_or_else(|| CASE_ORDERS.insert(key, Self::build(set)))
    }

    #[cold]
    fn build(set: &Polymorphic) -> Self {
        let tags: Vec<TypeTag<'_>> =
            set.cases.iter().map(|case| (case.shape)().tag().unwrap_or(TypeTag::Untyped)).collect();
        let mut declared: Box<[usize]> = (0..tags.len()).collect();
        declared.sort_by_key(|&index| &tags[index]);
        let number = |index: usize| {
            declared.iter().position(|&other| other == index).filter(|_| set.index_of(&tags[index]) == Some(index))
        };
        Self { numbers: (0..tags.len()).map(number).collect(), declared }
    }
}
