//! Random types, legal changes and values.

use fastrand::Rng;

use super::types::{Data, Sections, Type};

fn chance(rng: &mut Rng) -> bool {
    rng.u8(..6) == 0
}

pub fn change(own: &Type, rng: &mut Rng) -> Type {
    let changed = change_inside(own, rng);
    match rng.u8(..16) {
        0 if !matches!(own, Type::Maybe(_)) => Type::Maybe(Box::new(changed)),
        1 if !matches!(own, Type::Maybe(_)) => Type::Shared(Box::new(changed)),
        _ => changed,
    }
}

fn change_inside(own: &Type, rng: &mut Rng) -> Type {
    if chance(rng) {
        return own.clone();
    }
    match own {
        Type::Unsigned(_) if chance(rng) => Type::Unsigned(1 << rng.u32(..4)),
        Type::Signed(_) if chance(rng) => Type::Signed(1 << rng.u32(..4)),
        Type::Unsigned(_) if rng.bool() => Type::Varint(Box::new(Type::Unsigned(2 << rng.u32(..3)))),
        Type::Signed(_) if rng.bool() => Type::Varint(Box::new(Type::Signed(2 << rng.u32(..3)))),
        Type::Float(_) if chance(rng) => Type::Float(4 << rng.u32(..2)),
        Type::Maybe(inner) if chance(rng) => change_inside(inner, rng),
        Type::Maybe(inner) => Type::Maybe(Box::new(change_inside(inner, rng))),
        Type::List(item) if chance(rng) => Type::Array(rng.usize(..3), Box::new(change(item, rng))),
        Type::List(item) => Type::List(Box::new(change(item, rng))),
        Type::Map(key, value) => Type::Map(Box::new(change_inside(key, rng)), Box::new(change(value, rng))),
        Type::Record(sections) => Type::Record(change_sections(sections, rng)),
        Type::Enum(own) => {
            let variant = |id: u32, rng: &mut Rng| match own.iter().find(|variant| variant.0 == id) {
                Some(_) if id > 1 && chance(rng) => None,
                Some((_, sections)) if !sections.is_empty() => {
                    Some(if chance(rng) { Vec::new() } else { change_sections(sections, rng) })
                }
                Some(_) => Some(if chance(rng) { change_sections(&vec![Vec::new()], rng) } else { Vec::new() }),
                None => chance(rng).then(|| change_sections(&vec![Vec::new()], rng)),
            };
            Type::Enum((0..11).filter_map(|id| Some((id, variant(id, rng)?))).collect())
        }
        _ => own.clone(),
    }
}

fn change_sections(sections: &Sections, rng: &mut Rng) -> Sections {
    let mut section = |own: &Vec<(u32, Type)>| {
        let field = |id: u32| match own.iter().find(|field| field.0 == id) {
            Some((_, field)) => (!chance(rng)).then(|| (id, change(field, rng))),
            None => (rng.u8(..12) == 0).then(|| (id, any_type(2, rng))),
        };
        (0..11).filter_map(field).collect()
    };
    sections.iter().map(&mut section).collect()
}

fn any_type(depth: u32, rng: &mut Rng) -> Type {
    let inner = |rng: &mut Rng| Box::new(any_type(depth - 1, rng));
    match rng.u8(..if depth == 0 { 4 } else { 10 }) {
        0 => Type::Bool,
        1 if rng.bool() => Type::Varint(Box::new(Type::Signed(8))),
        1 => Type::Signed(1 << rng.u32(..4)),
        2 => Type::Float(8),
        3 => Type::Text,
        4 => Type::Maybe(Box::new(Type::List(inner(rng)))),
        5 => Type::Array(2, inner(rng)),
        6 => Type::Map(Box::new(Type::Unsigned(1)), inner(rng)),
        7 => Type::Shared(inner(rng)),
        8 => Type::Record(vec![vec![(1, *inner(rng))], vec![(1, *inner(rng))]]),
        _ => Type::Enum(vec![(0, Vec::new()), (3, vec![vec![(1, *inner(rng))]])]),
    }
}

pub fn value(of: &Type, rng: &mut Rng) -> Data {
    match of {
        Type::Bool => Data::Integer(rng.bool().into()),
        Type::Unsigned(width) if chance(rng) => Data::Integer(rng.i128(0..1 << (8 * width))),
        Type::Signed(width) if chance(rng) => Data::Integer(rng.i128(0..1 << (8 * width)) - (1 << (8 * width - 1))),
        Type::Unsigned(_) => Data::Integer(rng.i128(0..256)),
        Type::Signed(_) => Data::Integer(rng.i128(-128..128)),
        Type::Float(4) => Data::Float(rng.f32().into()),
        Type::Float(_) => Data::Float(if rng.u8(..30) == 0 { 1e300 } else { rng.f64() }),
        Type::Text => Data::Text("aé語".repeat(rng.usize(..14))),
        Type::Maybe(_) if chance(rng) => Data::Null,
        Type::Maybe(inner) | Type::Shared(inner) | Type::Varint(inner) => value(inner, rng),
        Type::List(item) => Data::Items((0..rng.u8(..4)).map(|_| value(item, rng)).collect()),
        Type::Array(len, item) => Data::Items((0..*len).map(|_| value(item, rng)).collect()),
        Type::Map(_, entry) => {
            Data::Entries((0..rng.i128(0..4)).map(|key| (Data::Integer(key * 50), value(entry, rng))).collect())
        }
        Type::Record(sections) => fields(0, sections, rng),
        Type::Enum(variants) => {
            let (id, sections) = &variants[rng.usize(..variants.len())];
            fields(*id, sections, rng)
        }
    }
}

fn fields(variant: u32, sections: &Sections, rng: &mut Rng) -> Data {
    Data::Fields(
        variant,
        sections.iter().map(|fields| fields.iter().map(|(id, field)| (*id, value(field, rng))).collect()).collect(),
    )
}
