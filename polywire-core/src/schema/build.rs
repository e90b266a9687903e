//! From static facts to a schema.

use alloc::vec::Vec;

use hashbrown::HashMap;
use typeid::ConstTypeId;

use super::{Case, Field, Node, NodeKind, Schema, Section, Variant};
use crate::shape::{Form, Record, SeqKind, Shape, TypeTag};

/// Numbers shapes as they are first mentioned.
#[derive(Default)]
struct Builder {
    shapes: Vec<&'static Shape>,
    numbers: HashMap<ConstTypeId, u32>,
}

impl Schema {
    pub(crate) fn of_shape(root: &'static Shape) -> Self {
        let (mut builder, mut nodes) = (Builder::default(), Vec::new());
        builder.number(root);
        while let Some(&shape) = builder.shapes.get(nodes.len()) {
            nodes.push(builder.node(shape));
        }
        Self { nodes }
    }
}

impl Builder {
    fn number(&mut self, mut shape: &'static Shape) -> u32 {
        while let (Form::Same(inner) | Form::Cell(inner), true) = (shape.form, shape.label.is_none()) {
            shape = inner;
        }
        *self.numbers.entry(shape.identity).or_insert_with(|| {
            self.shapes.push(shape);
            self.shapes.len() as u32 - 1
        })
    }

    fn node(&mut self, shape: &'static Shape) -> Node {
        let mut node = Node::new(shape.name, NodeKind::Unit);
        if !shape.label.builtin {
            node.type_id = shape.label.id;
            node.aliases = shape.label.aliases.iter().map(|&alias| alias.into()).collect();
        }
        let (kind, children) = match shape.resolved().form {
            Form::Unit | Form::Same(_) | Form::Cell(_) => (NodeKind::Unit, [None; 2]),
            Form::Scalar(kind) => (NodeKind::Scalar(kind), [None; 2]),
            Form::Str => (NodeKind::Str, [None; 2]),
            Form::Dynamic { .. } => (NodeKind::Dynamic, [None; 2]),
            Form::Value => (NodeKind::Value, [None; 2]),
            Form::Option(inner) => (NodeKind::Option, [Some(inner), None]),
            Form::Shared { body, .. } => (NodeKind::Shared, [Some(body), None]),
            Form::Seq(SeqKind::List, item) => (NodeKind::List, [Some(item), None]),
            Form::Seq(SeqKind::Set, item) => (NodeKind::Set, [Some(item), None]),
            Form::Seq(SeqKind::Array(len), item) => (NodeKind::Array(len as u64), [Some(item), None]),
            Form::Map(key, value) => (NodeKind::Map, [Some(key), Some(value)]),
            Form::Record(record) => {
                (node.style, node.sections) = (record.style, self.sections(record, false));
                (NodeKind::Record, [None; 2])
            }
            Form::Enum(set) => {
                (node.style, node.other, node.reserved) = (set.style, set.other, set.reserved.into());
                node.default = set.default.map(|index| index as u32);
                for variant in set.variants {
                    node.variants.push(Variant {
                        id: variant.id,
                        name: variant.name.into(),
                        sections: self.sections(&variant.record, false),
                    });
                }
                (NodeKind::Enum, [None; 2])
            }
            Form::Polymorphic(set) => {
                (node.other, node.default) = (set.other, set.default.map(|index| index as u32));
                for case in set.cases {
                    let payload = (case.shape)();
                    node.cases.push(Case {
                        name: case.name.into(),
                        tag: payload.tag().unwrap_or(TypeTag::Untyped),
                        node: self.number(payload),
                    });
                }
                (NodeKind::Polymorphic, [None; 2])
            }
        };
        node.kind = kind;
        node.children = children.into_iter().flatten().map(|child| self.number(child())).collect();
        node
    }

    /// `inherited` says whether a subtype keeps unknown fields.
    fn sections(&mut self, record: &Record, inherited: bool) -> Vec<Section> {
        let keeps_unknown = inherited || record.sections.iter().any(|section| section.keeps_unknown);
        let mut sections = record.base.map_or_else(Vec::new, |base| self.sections(base, keeps_unknown));
        for section in record.sections {
            let fields = section.fields.iter().map(|field| Field {
                id: field.id,
                name: field.name.into(),
                wire_name: field.wire_name.into(),
                node: self.number((field.shape)()),
                absence: field.absence,
                omit_none: field.omit_none,
                dense: field.dense,
            });
            sections.push(Section { fields: fields.collect(), keeps_unknown, reserved: record.reserved.into() });
        }
        sections
    }
}
