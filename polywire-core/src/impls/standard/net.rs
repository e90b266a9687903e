//! Network addresses, with the layouts of .NET's `IPAddress` and `IPEndPoint`.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use super::surrogate::surrogate_codec;
use crate::{
    Decode, Encode, UnknownFields,
    codec::{
        DecodeFields, EncodeFields, FieldSink, FieldSource, Reader, Writer,
        derived::{self, Fields, record_codec},
    },
    error::{Result, error},
    shape::{Caveat, Describe, Field, Form, Record, Section, Shape, Style, builtin_label},
};

impl Describe for IpAddr {
    const SHAPE: &'static Shape = &Shape::new::<Self>("IpAddr", Form::Same(<[u8]>::SHAPE))
        .with_label(builtin_label(Some(33), &["System.Net.IPAddress,System.Net.Primitives"], &[]))
        .with_caveat(Caveat::NEVER_EMPTY);
}

impl Encode for IpAddr {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        match self {
            Self::V4(address) => address.octets()[..].encode(writer, slot),
            Self::V6(address) => address.octets()[..].encode(writer, slot),
        }
    }
}

impl<'de> Decode<'de> for IpAddr {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let bytes = reader.bytes(slot)?;
        <[u8; 4]>::try_from(&*bytes)
            .map(Self::from)
            .or_else(|_| <[u8; 16]>::try_from(&*bytes).map(Self::from))
            .map_err(|_| error!(InvalidValue, "an IP address has 4 or 16 bytes, not {}", bytes.len()))
    }
}

/// .NET knows the first two fields and skips the others.
impl Fields for SocketAddr {
    const RECORD: &'static Record = &Record::new(
        Style::Keyed,
        &[Section::new(&[
            Field::new::<IpAddr>(0, 0, "ip"),
            Field::new::<u16>(1, 1, "port"),
            Field::new::<u32>(2, 2, "flowinfo"),
            Field::new::<u32>(3, 3, "scope_id"),
        ])],
    );
}

impl EncodeFields for SocketAddr {
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
        let section = &Self::RECORD.sections[0];
        let (flowinfo, scope_id) = match self {
            Self::V4(_) => (0, 0),
            Self::V6(address) => (address.flowinfo(), address.scope_id()),
        };
        sink.section(section, None)?;
        derived::write(sink, &section.fields[0], &self.ip())?;
        derived::write_unless_empty(sink, &section.fields[1], &self.port())?;
        derived::write_unless_empty(sink, &section.fields[2], &flowinfo)?;
        derived::write_unless_empty(sink, &section.fields[3], &scope_id)
    }
}

impl<'de> DecodeFields<'de> for SocketAddr {
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Self> {
        let section = &Self::RECORD.sections[0];
        source.section(section, false)?;
        let ip = derived::read(source, &section.fields[0])?;
        let port = derived::read(source, &section.fields[1])?;
        let flowinfo = derived::read(source, &section.fields[2])?;
        let scope_id = derived::read(source, &section.fields[3])?;
        source.end_section(None)?;
        Ok(match ip {
            IpAddr::V4(ip) => SocketAddrV4::new(ip, port).into(),
            IpAddr::V6(ip) => SocketAddrV6::new(ip, port, flowinfo, scope_id).into(),
        })
    }
}

record_codec!(
    [] SocketAddr,
    Shape::new::<Self>("SocketAddr", Form::Record(Self::RECORD)).with_label(builtin_label(Some(34), &["System.Net.IPEndPoint,System.Net.Primitives"], &[]))
);

macro_rules! one_version {
    ($($type:ident, $either:ident::$version:ident;)*) => {surrogate_codec! {$(
        [] $type as stringify!($type), $either, caveat = NEVER_EMPTY, |address| $either::$version(*address), |either| match either {
            $either::$version(address) => Ok(address),
            other => Err(error!(InvalidValue, "{other} is no {}", stringify!($type))),
        };
    )*}};
}

one_version! {
    Ipv4Addr, IpAddr::V4;
    Ipv6Addr, IpAddr::V6;
    SocketAddrV4, SocketAddr::V4;
    SocketAddrV6, SocketAddr::V6;
}
