//! Types and values of the model, and their bytes by the specification.

use std::collections::BTreeMap;

use crate::wire::varint;

pub type Sections = Vec<Vec<(u32, Type)>>;

/// Numbers have their width in bytes.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Bool,
    Unsigned(u32),
    Signed(u32),
    /// An `Unsigned` or `Signed` of a compact type.
    Varint(Box<Type>),
    Float(u32),
    Text,
    Maybe(Box<Type>),
    Shared(Box<Type>),
    List(Box<Type>),
    Array(usize, Box<Type>),
    Map(Box<Type>, Box<Type>),
    Record(Sections),
    Enum(Vec<(u32, Sections)>),
}

/// A value, without its `Some`s and pointers. A struct has variant 0.
#[derive(Clone, Debug)]
pub enum Data {
    Null,
    Integer(i128),
    Float(f64),
    Text(String),
    Items(Vec<Data>),
    Entries(Vec<(Data, Data)>),
    Fields(u32, Vec<BTreeMap<u32, Data>>),
}

impl Type {
    pub fn schema(&self) -> Vec<u8> {
        let (mut order, mut bytes, mut done) = (vec![self.clone()], Vec::new(), 0);
        while let Some(node) = order.get(done).cloned() {
            let mut number = |child: &Type| {
                let known = order.iter().position(|other| other == child);
                order.extend(known.is_none().then(|| child.clone()));
                known.unwrap_or(order.len() - 1) as u64
            };
            let mut sections = |sections: &Sections| {
                let fields = |fields: &Vec<(u32, Type)>| {
                    let pairs: Vec<u64> =
                        fields.iter().flat_map(|(id, field)| [u64::from(*id), number(field)]).collect();
                    [vec![pairs.len() as u64], pairs].concat()
                };
                [vec![sections.len() as u64], sections.iter().flat_map(fields).collect()].concat()
            };
            let words: Vec<u64> = match &node {
                Type::Bool => vec![0],
                Type::Unsigned(width) => vec![1 + u64::from(width.ilog2())],
                Type::Signed(width) => vec![6 + u64::from(width.ilog2())],
                Type::Float(width) => vec![10 + u64::from(width.ilog2())],
                Type::Varint(integer) => vec![0x30 + u64::from(integer.schema()[0])],
                Type::Text => vec![0x21],
                Type::Record(own) => [vec![0x26], sections(own)].concat(),
                Type::Enum(variants) => {
                    let variants_words =
                        variants.iter().flat_map(|(id, own)| [vec![u64::from(*id)], sections(own)].concat());
                    [vec![0x27, 2 * variants.len() as u64], variants_words.collect()].concat()
                }
                Type::Maybe(inner) => vec![0x22, number(inner)],
                Type::List(item) => vec![0x23, number(item)],
                Type::Array(len, item) => vec![0x24, *len as u64, number(item)],
                Type::Map(key, value) => vec![0x25, number(key), number(value)],
                Type::Shared(body) => vec![0x29, number(body)],
            };
            words.into_iter().for_each(|word| varint(&mut bytes, word));
            done += 1;
        }
        bytes
    }

    pub fn body(&self, data: &Data) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(data, &mut bytes);
        bytes
    }

    fn write(&self, data: &Data, bytes: &mut Vec<u8>) {
        match (self, data) {
            (Type::Maybe(_), Data::Null) => bytes.push(0),
            (Type::Maybe(inner), _) => {
                bytes.push(1);
                inner.write(data, bytes);
            }
            (Type::Shared(body), _) => {
                // The position serves as a number that no other object has.
                varint(bytes, 2 * bytes.len() as u64);
                body.write(data, bytes);
            }
            (Type::Bool, Data::Integer(flag)) => bytes.push(*flag as u8),
            (Type::Unsigned(width) | Type::Signed(width), Data::Integer(number)) => {
                bytes.extend(&number.to_le_bytes()[..*width as usize])
            }
            (Type::Varint(integer), &Data::Integer(number)) => match **integer {
                Type::Signed(_) => varint(bytes, if number < 0 { -2 * number - 1 } else { 2 * number } as u64),
                _ => varint(bytes, number as u64),
            },
            (Type::Float(4), Data::Float(number)) => bytes.extend((*number as f32).to_le_bytes()),
            (Type::Float(_), Data::Float(number)) => bytes.extend(number.to_le_bytes()),
            (Type::Text, Data::Text(text)) => {
                varint(bytes, 2 * text.len() as u64);
                bytes.extend(text.bytes());
            }
            (Type::List(item) | Type::Array(_, item), Data::Items(items)) => {
                if matches!(self, Type::List(_)) {
                    varint(bytes, items.len() as u64);
                }
                items.iter().for_each(|data| item.write(data, bytes));
            }
            (Type::Map(key, value), Data::Entries(entries)) => {
                varint(bytes, entries.len() as u64);
                for entry in entries {
                    key.write(&entry.0, bytes);
                    value.write(&entry.1, bytes);
                }
            }
            (Type::Record(sections), Data::Fields(_, values)) => {
                for (fields, values) in sections.iter().zip(values) {
                    fields.iter().for_each(|(id, field)| field.write(&values[id], bytes));
                }
            }
            (Type::Enum(variants), Data::Fields(id, _)) => {
                let index = variants.iter().position(|variant| variant.0 == *id).unwrap();
                varint(bytes, index as u64);
                Type::Record(variants[index].1.clone()).write(data, bytes);
            }
            _ => panic!("{data:?} is no {self:?}"),
        }
    }
}
