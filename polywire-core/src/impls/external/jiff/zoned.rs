//! `ZonedDateTime`, as a `DateTimeOffset` with a third field for the zone, which .NET skips.

use alloc::borrow::Cow;

use jiff::{
    Timestamp, ZonedDateTime,
    fmt::temporal::{DateTimeParser, DateTimePrinter},
    tz::{Offset, TimeZone},
};

use crate::{
    UnknownFields,
    codec::{
        DecodeFields, EncodeFields, FieldSink, FieldSource,
        derived::{self, Fields, record_codec},
    },
    error::{Result, error},
    scalar::{
        Kind,
        clock::{Civil, Instant, SECOND, Span, Temporal, Zoned},
    },
    shape::{Field, Form, Record, Section, Shape, Style, scalar_label},
    with::InTicks,
};

impl Fields for ZonedDateTime {
    const RECORD: &'static Record = &Record::new(
        Style::Keyed,
        &[Section::new(&[
            Field::new::<Civil>(0, 0, "wall_clock"),
            Field::new::<Span>(1, 1, "offset"),
            Field::new::<str>(2, 2, "zone"),
        ])],
    );
}

impl EncodeFields for ZonedDateTime {
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, _: Option<&'v UnknownFields>) -> Result<()> {
        let section = &Self::RECORD.sections[0];
        sink.section(section, None)?;
        derived::write(sink, &section.fields[0], &self.datetime().to_count()?)?;
        derived::write(sink, &section.fields[1], &Span(i128::from(self.offset().seconds()) * SECOND))?;
        derived::write_unless_empty(sink, &section.fields[2], &*zone_name(self.time_zone())?)
    }
}

impl<'de> DecodeFields<'de> for ZonedDateTime {
    fn decode_fields<S: FieldSource<'de>>(source: &mut S, _: Option<&mut UnknownFields>) -> Result<Self> {
        let section = &Self::RECORD.sections[0];
        source.section(section, false)?;
        let wall_clock = derived::read(source, &section.fields[0])?;
        let offset = derived::read(source, &section.fields[1])?;
        let zone: Cow<'de, str> = derived::read(source, &section.fields[2])?;
        source.end_section(None)?;
        assemble(wall_clock, offset, &zone)
    }
}

record_codec!(
    [] ZonedDateTime,
    Shape::new::<Self>("ZonedDateTime", Form::Record(Self::RECORD)).with_label(scalar_label(Kind::Zoned))
);

/// The IANA name or POSIX rule, or nothing for a fixed offset.
fn zone_name(zone: &TimeZone) -> Result<Cow<'_, str>> {
    if *zone == TimeZone::fixed(zone.to_offset(Timestamp::UNIX_EPOCH)) {
        return Ok(Cow::Borrowed(""));
    }
    match zone.iana_name() {
        Some(name) => Ok(Cow::Borrowed(name)),
        None => DateTimePrinter::new()
            .time_zone_to_string(zone)
            .map(Cow::Owned)
            .map_err(|cause| error!(Unsupported, "the time zone has no name to be written under: {cause}")),
    }
}

fn assemble(wall_clock: Civil, offset: Span, name: &str) -> Result<ZonedDateTime> {
    let timestamp = Timestamp::from_count(Instant(wall_clock.0 - offset.0))?;
    let offset = Offset::from_seconds(offset.to_offset()?).map_err(|cause| error!(Overflow, "{cause}"))?;
    let zone = match name {
        "" => Ok(TimeZone::fixed(offset)),
        // The parser would look for it in a database, and there may be none.
        "Etc/Unknown" => Ok(TimeZone::unknown()),
        _ => DateTimeParser::new().parse_time_zone(name),
    };
    let zone = zone.map_err(|cause| error!(InvalidValue, "the time zone {name:?} cannot be loaded: {cause}"))?;
    let time = ZonedDateTime::new(timestamp, zone);
    // The zone's rules have changed since the writing. Either the instant or the wall clock would
    // have to move, and only the program knows which.
    if time.offset() != offset {
        return Err(error!(
            InvalidValue,
            "{timestamp} was written at {offset}, but {name:?} is at {} then",
            time.offset()
        ));
    }
    Ok(time)
}

/// For the [`Ticks`](crate::with::Ticks) adapter, under which it keeps its layout and its zone.
impl Temporal for ZonedDateTime {
    type Count = Self;

    fn to_count(&self) -> Result<Self> {
        Ok(self.clone())
    }

    fn from_count(count: Self) -> Result<Self> {
        Ok(count)
    }
}

impl InTicks for ZonedDateTime {
    fn in_ticks(self) -> Result<Self> {
        let rounded = Zoned::new(self.timestamp().to_count()?, self.offset().seconds()).in_ticks()?;
        Ok(Self::new(Timestamp::from_count(rounded.instant())?, self.time_zone().clone()))
    }
}
