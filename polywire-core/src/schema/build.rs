//! Builds a schema from a type's static descriptors.

use alloc::{format, string::String, vec::Vec};

use hashbrown::HashMap;
use typeid::ConstTypeId;

use super::{Case, Caveat, Field, Former, Node, NodeKind, Schema, Section, Variant, model::Annotations};
use crate::shape::{self, Absence, Flavor, Form, Polymorphic, Probe, Record, SeqKind, Shape, TypeTag};

/// Limits the nesting of type arguments in a name, since a `transparent` type can be its own argument.
const ARGUMENT_DEPTH: u32 = 4;

/// Gives each shape a node index, in the order in which they are first met.
#[derive(Default)]
struct Builder {
    /// Each with whether it is compact. A type that is used both ways has two nodes.
    shapes: Vec<(&'static Shape, bool)>,
    numbers: HashMap<(ConstTypeId, bool), u32>,
    run_probe: Option<fn(Probe) -> bool>,
}

impl Schema {
    pub(crate) fn of_shape(root: &'static Shape) -> Self {
        Self::build(root, None)
    }

    pub(super) fn build(root: &'static Shape, run_probe: Option<fn(Probe) -> bool>) -> Self {
        let (mut builder, mut nodes) = (Builder { run_probe, ..Builder::default() }, Vec::new());
        builder.number(root, false);
        while let Some(&(shape, compact)) = builder.shapes.get(nodes.len()) {
            nodes.push(builder.node(shape, compact));
        }
        Self { nodes }
    }
}

/// A shape, then the shape that it is encoded as, and so on: `Box<Cell<u8>>`, `Cell<u8>`, `u8`.
fn encoded_as(shape: &'static Shape) -> impl Iterator<Item = &'static Shape> {
    core::iter::successors(Some(shape), |shape| match shape.form {
        Form::Same(inner) | Form::Cell(inner) => Some(inner),
        _ => None,
    })
}

fn arguments(shape: &'static Shape, depth: u32) -> String {
    let spell = |argument: &'static Shape| match depth.checked_sub(1).map(|depth| arguments(argument, depth)) {
        Some(inner) if !inner.is_empty() => format!("{}<{inner}>", argument.name),
        _ => argument.name.into(),
    };
    match (shape.form, shape.label.arguments) {
        (Form::Option(inner), []) => spell(inner()),
        (Form::Same(inner), []) if shape.name == inner.name => arguments(inner, depth),
        (Form::Same(inner), []) if shape.name == "NonZero" => spell(inner),
        (_, listed) => listed.iter().map(|argument| spell(argument())).collect::<Vec<_>>().join(", "),
    }
}

fn tag_of(payload: &'static Shape) -> TypeTag<'static> {
    payload.tag().unwrap_or(TypeTag::Untyped)
}

/// Whether a field's `default` is known to equal its type's empty value.
fn has_empty_default(field: &shape::Field) -> bool {
    let shape = (field.shape)();
    field.absence == Absence::Default
        && match field.default {
            "None" => shape.is_nullable(),
            "" | "Default::default()" | "0" | "0.0" | "false" | "\"\"" => shape.defaults_to_empty(),
            _ => false,
        }
}

impl Builder {
    /// `compact` says that the shape's owner is.
    fn number(&mut self, shape: &'static Shape, compact: bool) -> u32 {
        let compact = (compact || shape.stands_for_compact()) && shape.reaches_integer();
        let adds_something = |shape: &&'static Shape| {
            !shape.label.is_none() || shape.flavor != Flavor::None || self.caveat(shape) != Caveat::None
        };
        let shape = encoded_as(shape).find(adds_something).unwrap_or(shape.resolved());
        *self.numbers.entry((shape.identity, compact)).or_insert_with(|| {
            self.shapes.push((shape, compact));
            self.shapes.len() as u32 - 1
        })
    }

    fn caveat(&self, shape: &Shape) -> Caveat {
        let has_empty = |probe: Probe| self.run_probe.map(|run| run(probe));
        match shape.caveat {
            shape::Caveat::Checked(probe) => match probe.and_then(has_empty) {
                Some(true) => Caveat::Checked,
                Some(false) => Caveat::CheckedNeverEmpty,
                None => Caveat::CheckedMaybeEmpty,
            },
            shape::Caveat::Adapted(probe) if has_empty(probe) == Some(false) => Caveat::CheckedNeverEmpty,
            shape::Caveat::Adapted(_) | shape::Caveat::None => Caveat::None,
            shape::Caveat::Weak => Caveat::Weak,
            shape::Caveat::OtherIsDefault => Caveat::OtherIsDefault,
        }
    }

    fn case(&mut self, name: &str, payload: &'static Shape, compact: bool) -> Case {
        Case { name: name.into(), tag: tag_of(payload), node: self.number(payload, compact), shadowed: false }
    }

    fn cases(&mut self, set: &Polymorphic) -> Vec<Case> {
        // A lock tells types of one name apart by their numbers, so those must not follow the declared order.
        let mut sorted: Vec<_> = set.cases.iter().collect();
        sorted.sort_by_cached_key(|case| (tag_of((case.shape)()), case.name));
        sorted.into_iter().for_each(|case| _ = self.number((case.shape)(), set.compact));
        let case = |(index, case): (usize, &shape::Case)| {
            let case = self.case(case.name, (case.shape)(), set.compact);
            let is_read_as_another = set.index_of(&case.tag).is_some_and(|reader| reader != index);
            Case { shadowed: case.tag != TypeTag::Untyped && is_read_as_another, ..case }
        };
        set.cases.iter().enumerate().map(case).collect()
    }

    fn node(&mut self, shape: &'static Shape, compact: bool) -> Node {
        let mut node = Node::new(shape.name, NodeKind::Unit);
        node.arguments = arguments(shape, ARGUMENT_DEPTH);
        // The shapes of `Typed<T>` and of an adapted `T` carry the name of `T`, so rename them.
        if matches!(shape.form, Form::Dynamic { .. }) && !node.arguments.is_empty() {
            node.name = "Typed".into();
        } else if matches!(shape.caveat, shape::Caveat::Adapted(_)) {
            node.arguments = core::mem::replace(&mut node.name, "Adapted".into());
        }
        let mut caveats = encoded_as(shape).map(|shape| self.caveat(shape));
        node.caveat = caveats.find(|&caveat| caveat != Caveat::None).unwrap_or(Caveat::None);
        let mut flavors = encoded_as(shape).map(|shape| shape.flavor);
        node.flavor = flavors.find(|&flavor| flavor != Flavor::None).unwrap_or(Flavor::None);
        let label = encoded_as(shape).map(|shape| shape.label).find(|label| !label.is_none());
        if let Some(label) = label.filter(|label| !label.builtin) {
            node.type_id = label.id;
            node.aliases = label.aliases.iter().map(|&alias| alias.into()).collect();
        }
        let (kind, children) = match shape.resolved().form {
            Form::Unit | Form::Same(_) | Form::Cell(_) => (NodeKind::Unit, [None; 2]),
            Form::Scalar(kind) => {
                node.flavor = if compact { Flavor::Varint } else { node.flavor };
                (NodeKind::Scalar(kind), [None; 2])
            }
            Form::Str => (NodeKind::Str, [None; 2]),
            Form::Dynamic { .. } => {
                let held = shape.resolved().label.arguments.iter().map(|held| held());
                node.cases = held.map(|held| self.case(held.name, held, false)).collect();
                (NodeKind::Dynamic, [None; 2])
            }
            Form::Value => (NodeKind::Value, [None; 2]),
            Form::Option(inner) => (NodeKind::Option, [Some(inner), None]),
            Form::Shared { body, .. } => (NodeKind::Shared, [Some(body), None]),
            Form::Seq(SeqKind::List, item) => (NodeKind::List, [Some(item), None]),
            Form::Seq(SeqKind::Set, item) => (NodeKind::Set, [Some(item), None]),
            Form::Seq(SeqKind::Array(len), item) => (NodeKind::Array(len as u64), [Some(item), None]),
            Form::Map(key, value) => (NodeKind::Map, [Some(key), Some(value)]),
            Form::Record(record) => {
                (node.style, node.sections) = (record.style, self.sections(record, record, compact));
                (NodeKind::Record, [None; 2])
            }
            Form::Enum(set) => {
                (node.style, node.other, node.reserved) = (set.style, set.other, set.reserved.into());
                (node.default, node.other_id) = (set.default.map(|index| index as u32), set.other_id);
                for variant in set.variants {
                    node.variants.push(Variant {
                        id: variant.id,
                        name: variant.name.into(),
                        sections: self.sections(&variant.record, &variant.record, compact),
                        reserved: if variant.is_unit() { variant.record.reserved.into() } else { Vec::new() },
                    });
                }
                (NodeKind::Enum, [None; 2])
            }
            Form::Polymorphic(set) => {
                (node.other, node.default) = (set.other, set.default.map(|index| index as u32));
                node.cases = self.cases(set);
                (NodeKind::Polymorphic, [None; 2])
            }
        };
        node.kind = kind;
        if self.run_probe.is_some() {
            node.annotations = self.annotations(shape.resolved().form);
        }
        node.children = children.into_iter().flatten().map(|child| self.number(child(), compact)).collect();
        node
    }

    fn annotations(&mut self, form: Form) -> Annotations {
        let mut annotations = Annotations::default();
        match form {
            Form::Record(record) => self.annotate(record, None, &mut annotations),
            Form::Enum(set) => {
                for variant in set.variants {
                    self.annotate(&variant.record, Some(variant.id), &mut annotations);
                    if variant.wire_name != variant.name {
                        annotations.variant_names.insert(variant.id, variant.wire_name.into());
                    }
                }
            }
            _ => {}
        }
        annotations
    }

    fn annotate(&mut self, record: &'static Record, variant: Option<u32>, annotations: &mut Annotations) {
        annotations.in_order |=
            core::iter::successors(Some(record), |record| record.base).any(|record| record.in_order);
        for index in 0..record.section_count() {
            for former in record.section(index).former {
                let former = Former { of: former.of, field: self.field(&former.field, false) };
                annotations.former.entry((variant, index)).or_default().push(former);
            }
        }
    }

    fn field(&mut self, field: &shape::Field, compact: bool) -> Field {
        let (absence, default) =
            if has_empty_default(field) { (Absence::Empty, "") } else { (field.absence, field.default) };
        Field {
            id: field.id,
            name: field.name.into(),
            wire_name: field.wire_name.into(),
            node: self.number((field.shape)(), compact),
            absence,
            omit_none: field.omit_none,
            dense: field.dense,
            default: default.into(),
            omit_default: field.omit_default,
        }
    }

    /// The sections of `record`, which is `whole` or one of its bases.
    fn sections(&mut self, record: &Record, whole: &Record, compact: bool) -> Vec<Section> {
        let mut sections = record.base.map_or_else(Vec::new, |base| self.sections(base, whole, false));
        for section in record.sections {
            let fields = section.fields.iter().map(|field| self.field(field, compact || record.compact)).collect();
            let keeps_unknown = whole.keeps_unknown(sections.len());
            sections.push(Section { fields, keeps_unknown, reserved: record.reserved.into() });
        }
        sections
    }
}
