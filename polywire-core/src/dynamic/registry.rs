//! The allow-list of the types that may stand behind each `dyn Trait`.

use alloc::{sync::Arc, vec::Vec};
use core::{any::TypeId, fmt};

use hashbrown::HashMap;

use super::Registered;

use crate::{
    error::{Result, error},
    shape::{Shape, TypeTag, dotnet::numbered},
};

/// The types that may stand behind each `dyn Trait`. Nothing else is ever built.
///
/// Fill it with [`register!`](crate::register) and hand it to a format with
/// [`with_registry`](crate::Format::with_registry). Clones are cheap.
///
/// ```
/// use polywire::{ErrorKind, Format, Registry, Typed, format::Orleans};
///
/// trait Setting: polywire::Dynamic {}
/// polywire::dynamic!(dyn Setting);
/// impl Setting for i32 {}
/// impl Setting for String {}
///
/// let mut registry = Registry::new();
/// polywire::register!(registry, dyn Setting: i32)?;
/// let format = Orleans::default().with_registry(registry);
///
/// assert!(format.decode::<Box<dyn Setting>>(&format.encode(&Typed(5))?).is_ok());
/// let refused = format.decode::<Box<dyn Setting>>(&format.encode(&Typed("five"))?);
/// assert_eq!(refused.err().map(|error| error.kind()), Some(ErrorKind::UnknownType));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Registry(Option<Arc<HashMap<TypeId, Implementors>>>);

/// The types of one trait.
#[derive(Clone, Default)]
struct Implementors {
    by_type: HashMap<TypeId, Arc<Registered>>,
    by_id: HashMap<u32, Vec<Arc<Registered>>>,
    by_head: HashMap<&'static str, Vec<Arc<Registered>>>,
}

impl Registry {
    /// An empty registry.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Lets `register!` take a registry or a `&mut` to one.
    #[doc(hidden)]
    pub fn __reborrow(&mut self) -> &mut Self {
        self
    }

    pub(crate) fn add(&mut self, object: TypeId, entry: Registered) -> Result<()> {
        let shape = entry.shape;
        // A type that has no name fails here and not in the middle of a message.
        let own_tag = shape.tag()?;
        let types = Arc::make_mut(self.0.get_or_insert_default()).entry(object).or_default();
        if types.by_type.contains_key(&entry.concrete) {
            return Ok(());
        }
        let label = shape.labelled_shape().label;
        let names = label.aliases.iter().map(|&alias| alias.into()).chain(shape.wire_name().ok().map(Into::into));
        for tag in names.map(TypeTag::Name).chain([own_tag.clone()]) {
            if let Some(other) = types.by_type.values().find(|other| other.shape.answers_to(&tag)) {
                return Err(error!(InvalidValue, "`{}` and `{}` both go by {tag}", other.shape.name, shape.name));
            }
        }
        let entry = Arc::new(entry);
        shape.heads(&mut |head| types.by_head.entry(head).or_default().push(entry.clone()));
        if let TypeTag::Id(id) | TypeTag::Builtin(id) = shape.own_id().map_or(own_tag, TypeTag::Id) {
            types.by_id.entry(id).or_default().push(entry.clone());
        }
        types.by_type.insert(entry.concrete, entry);
        Ok(())
    }

    pub(crate) fn by_type(&self, object: TypeId, concrete: TypeId) -> Option<Arc<Registered>> {
        self.0.as_ref()?.get(&object)?.by_type.get(&concrete).cloned()
    }

    pub(crate) fn any(&self, object: TypeId) -> Option<&Arc<Registered>> {
        self.0.as_ref()?.get(&object)?.by_type.values().next()
    }

    /// The type with this tag under any trait, unless several have it.
    pub(crate) fn shape_by_tag(&self, tag: &TypeTag<'_>) -> Option<&'static Shape> {
        let mut found = self.0.as_ref()?.keys().filter_map(|&object| self.by_tag(object, tag));
        let first = found.next()?;
        found.all(|other| other.concrete == first.concrete).then_some(first.shape)
    }

    pub(crate) fn by_tag(&self, object: TypeId, tag: &TypeTag<'_>) -> Option<Arc<Registered>> {
        let types = self.0.as_ref()?.get(&object)?;
        let answers = |entry: &&Arc<Registered>| entry.shape.answers_to(tag);
        match tag {
            TypeTag::Untyped => None,
            TypeTag::Id(id) => types.by_id.get(id)?.iter().find(answers),
            // A list also accepts the id of the matching array type, under which it is not indexed.
            TypeTag::Builtin(id) => types
                .by_id
                .get(id)
                .and_then(|found| found.iter().find(answers))
                .or_else(|| types.by_type.values().find(answers)),
            TypeTag::Name(name) => match (TypeTag::head_of(name), numbered::own_id(TypeTag::head_of(name))) {
                (_, Some(id)) => types.by_id.get(&id)?.iter().find(answers),
                (numbered::ARRAY, _) => types.by_type.values().find(answers),
                (head, _) => types.by_head.get(head)?.iter().find(answers),
            },
        }
        .cloned()
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let traits = self.0.iter().flat_map(|traits| traits.values());
        f.write_str("Registry ")?;
        f.debug_set().entries(traits.flat_map(|types| types.by_type.values()).map(|entry| entry.shape.name)).finish()
    }
}
