//! The evolution rules, as plainly as they can be put.

use polywire::ErrorKind;

use super::types::{Data, Sections, Type};

/// In the reader's one enum, the first variant is the default and the last is `other`.
pub fn read_as(data: &Data, reader: &Type) -> Result<Data, ErrorKind> {
    Ok(match (reader, data) {
        (Type::Maybe(_), Data::Null) => Data::Null,
        (Type::Maybe(inner), _) => read_as(data, inner)?,
        (_, Data::Null) => read_as(&empty(reader), reader)?,
        (Type::Unsigned(width), Data::Integer(number)) if *number >> (8 * width) != 0 => {
            return Err(ErrorKind::Overflow);
        }
        (Type::Signed(width), Data::Integer(number)) if !matches!(*number >> (8 * width - 1), 0 | -1) => {
            return Err(ErrorKind::Overflow);
        }
        (Type::Float(4), Data::Float(number)) if (*number as f32).is_infinite() => return Err(ErrorKind::Overflow),
        (Type::List(item), Data::Items(items)) => {
            Data::Items(items.iter().map(|data| read_as(data, item)).collect::<Result<_, _>>()?)
        }
        (Type::Map(key, value), Data::Entries(entries)) => Data::Entries(
            entries
                .iter()
                .map(|entry| Ok((read_as(&entry.0, key)?, read_as(&entry.1, value)?)))
                .collect::<Result<_, _>>()?,
        ),
        (Type::Record(sections), Data::Fields(..)) => fields(0, sections, data)?,
        (Type::Enum(variants), Data::Fields(id, _)) => {
            let (id, sections) = variants.iter().find(|variant| variant.0 == *id).or(variants.last()).unwrap();
            fields(*id, sections, data)?
        }
        _ => data.clone(),
    })
}

fn fields(variant: u32, sections: &Sections, data: &Data) -> Result<Data, ErrorKind> {
    let Data::Fields(_, written) = data else { panic!("{data:?} has no fields") };
    let field = |index: usize, id: &u32| written.get(index).and_then(|section| section.get(id)).unwrap_or(&Data::Null);
    let section = |(index, own): (usize, &Vec<(u32, Type)>)| {
        own.iter().map(|(id, reader)| Ok((*id, read_as(field(index, id), reader)?))).collect()
    };
    Ok(Data::Fields(variant, sections.iter().enumerate().map(section).collect::<Result<_, _>>()?))
}

fn empty(reader: &Type) -> Data {
    match reader {
        Type::Float(_) => Data::Float(0.0),
        Type::Text => Data::Text(String::new()),
        Type::List(_) => Data::Items(Vec::new()),
        Type::Map(..) => Data::Entries(Vec::new()),
        Type::Record(_) => Data::Fields(0, Vec::new()),
        Type::Enum(variants) => Data::Fields(variants[0].0, Vec::new()),
        _ => Data::Integer(0),
    }
}
