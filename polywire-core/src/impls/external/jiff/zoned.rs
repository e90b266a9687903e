//! `ZonedDateTime`, as a `DateTimeOffset` with a third field for the zone, which .NET skips.

use alloc::{borrow::Cow, format};

use jiff::{
    Timestamp, ZonedDateTime,
    fmt::temporal::{DateTimeParser, DateTimePrinter},
    tz::{self, Offset, TimeZone},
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
        derived::write_unless_empty(sink, &section.fields[2], &*zone_name(self)?)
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
fn zone_name(time: &ZonedDateTime) -> Result<Cow<'_, str>> {
    let zone = time.time_zone();
    if *zone == TimeZone::fixed(zone.to_offset(Timestamp::UNIX_EPOCH)) {
        return Ok(Cow::Borrowed(""));
    }
    if let Some(name) = zone.iana_name() {
        return check_name(name, time).map(|()| Cow::Borrowed(name));
    }
    let rule = DateTimePrinter::new()
        .time_zone_to_string(zone)
        .map_err(|cause| error!(Unsupported, "the time zone has no name to be written under: {cause}"))?;
    // `GMT0` is both a rule and a name. POSIX allows the rule to be spelled `<GMT>0`.
    Ok(Cow::Owned(match rule.find(|letter: char| letter.is_ascii_digit()).filter(|_| look_up(&rule).is_some()) {
        Some(offset) => format!("<{}>{}", &rule[..offset], &rule[offset..]),
        None => rule,
    }))
}

/// The database's zone of this name. No name has a comma, which spares most rules the search.
fn look_up(name: &str) -> Option<TimeZone> {
    if name.contains(',') { None } else { tz::db().get(name).ok() }
}

/// `TimeZone::tzif` gives any rules any name. A program with no database cannot check, and may be
/// writing for one that has.
fn check_name(name: &str, time: &ZonedDateTime) -> Result<()> {
    match look_up(name) {
        Some(zone) if zone.to_offset(time.timestamp()) == time.offset() => Ok(()),
        Some(_) => {
            Err(error!(Unsupported, "the time zone {name:?} has other rules than the database's zone of that name"))
        }
        None if tz::db().is_definitively_empty() => Ok(()),
        None => Err(error!(Unsupported, "the time zone {name:?} is not in the database, so it could not be read back")),
    }
}

fn assemble(wall_clock: Civil, offset: Span, name: &str) -> Result<ZonedDateTime> {
    let timestamp = Timestamp::from_count(Instant(wall_clock.0 - offset.0))?;
    let offset = Offset::from_seconds(offset.to_offset()?).map_err(|cause| error!(Overflow, "{cause}"))?;
    let zone = match name {
        "" => Ok(TimeZone::fixed(offset)),
        // The parser would look for it in a database, and there may be none.
        "Etc/Unknown" => Ok(TimeZone::unknown()),
        // The parser alone would take the names `GMT0`, `GMT+0` and `GMT-0` for POSIX rules.
        _ => look_up(name).map_or_else(|| DateTimeParser::new().parse_time_zone(name), Ok),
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
