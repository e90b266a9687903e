//! The adapter that fits times to .NET's clock.

use std::time::{Duration, UNIX_EPOCH};

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime, civil};
use polywire::{
    Adapter,
    ErrorKind::{self, *},
    Polywire,
    with::Ticks,
};
use polywire_tests::{dotnet::Peer, hex, to_hex};

use crate::{assert_bytes, parse, read_as};

fn in_ticks<T>(value: T) -> Result<Vec<u8>, ErrorKind>
where
    Ticks: for<'a> Adapter<'a, T>,
{
    Ticks::to_wire(&value).and_then(|wire| polywire::to_vec(&wire)).map_err(|error| error.kind())
}

/// Values between two ticks: their C# type, what .NET reads, and the bytes that they must give.
fn rounded() -> Vec<(&'static str, &'static str, &'static str, Vec<Vec<u8>>)> {
    let time = "2024-02-29T13:14:15.123456799";
    macro_rules! each {
        ($($value:expr),+) => { vec![$(in_ticks($value).unwrap()),+] };
    }
    vec![
        (
            "TimeSpan",
            "00:00:00.0000012",
            "80 0c00000000000000",
            each![Duration::from_nanos(1_299), 1_299.nanoseconds()],
        ),
        (
            "TimeSpan",
            "-00:00:00.0000012",
            "80 f4ffffffffffffff",
            each![TimeDelta::nanoseconds(-1_299), SignedDuration::from_nanos(-1_299)],
        ),
        (
            "DateTime",
            "1969-12-31T23:59:59.9999999Z",
            "80 ff7fb5f7f57f9f48",
            each![
                UNIX_EPOCH - Duration::from_nanos(1),
                DateTime::from_timestamp_nanos(-1),
                Timestamp::from_nanosecond(-1).unwrap()
            ],
        ),
        ("DateTime", "2024-02-29T13:14:15.1234567", "80 07c40a542839dc08", each![parse::<NaiveDateTime>(time)]),
        ("DateTime", "9999-12-31T23:59:59.9999999", "80 ff3f37f47528ca2b", each![civil::DateTime::MAX]),
        (
            "TimeOnly",
            "23:59:59.9999999",
            "80 ffbf692ac9000000",
            each![civil::Time::MAX, parse::<NaiveTime>("23:59:59.999999999")],
        ),
        (
            "DateTimeOffset",
            "2024-02-29T13:14:15.1234567+05:30",
            "20 80 07c40a542839dc08 81 003cb8192e000000 e0",
            each![
                parse::<DateTime<FixedOffset>>(&format!("{time}+05:30")),
                parse::<ZonedDateTime>(&format!("{time}[+05:30]"))
            ],
        ),
        (
            "DateTimeOffset",
            "2024-02-29T13:14:15.1234567+05:30",
            "20 80 07c40a542839dc08 81 003cb8192e000000 41 19 417369612f4b6f6c6b617461 e0",
            each![parse::<ZonedDateTime>(&format!("{time}[Asia/Kolkata]"))],
        ),
    ]
}

#[test]
fn times_are_rounded_down_and_spans_towards_zero() {
    for (_, value, expected, messages) in rounded() {
        for bytes in messages {
            assert_eq!(to_hex(&bytes), to_hex(&hex(expected)), "{value}");
        }
    }
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_rounded_values_and_skips_a_zone() {
    let rows = rounded();
    let answers = Peer::from_env().read(rows.iter().map(|(type_name, _, _, messages)| (*type_name, &messages[0][..])));
    for ((_, value, ..), answer) in rows.iter().zip(answers) {
        assert_eq!(answer.value(), value);
    }
}

#[test]
fn what_dotnet_cannot_hold_is_refused() {
    assert_eq!(in_ticks(Duration::MAX), Err(Overflow));
    assert_eq!(in_ticks(NaiveDateTime::MAX), Err(Overflow));
    assert_eq!(in_ticks(Timestamp::MIN), Err(Overflow));
    assert_eq!(in_ticks(NaiveDate::MIN), Err(Overflow));
    assert_eq!(in_ticks(parse::<NaiveTime>("23:59:60")), Err(Unsupported));
    assert_eq!(in_ticks(1.month()), Err(Unsupported));
    assert_eq!(in_ticks(1.day()), Err(Unsupported));
    for seconds in [1, 14 * 3600 + 60] {
        let offset = FixedOffset::east_opt(seconds).unwrap();
        assert_eq!(in_ticks(DateTime::UNIX_EPOCH.with_timezone(&offset)), Err(Overflow));
    }
    // The wall clock is in range and the instant is not, then the other way round.
    for text in ["0001-01-01T00:00:00+01:00", "0000-12-31T23:30:00-01:00"] {
        assert_eq!(in_ticks(parse::<DateTime<FixedOffset>>(text)), Err(Overflow));
    }
}

#[test]
fn reading_rounds_nothing() {
    #[derive(Polywire, Debug)]
    struct Waits(#[field(with = Ticks)] Duration, #[field(with = Option<Ticks>)] Option<Span>);

    assert_bytes(
        &Waits(Duration::ZERO, Some(-1.second().milliseconds(500))),
        "20 81 0000000000000000 81 401e1bffffffffff e0",
    );
    let Waits(exact, span) = read_as(&(Duration::from_nanos(1), TimeDelta::nanoseconds(-1))).unwrap();
    assert_eq!((exact.as_nanos(), span.unwrap().get_nanoseconds()), (1, -1));
}

#[test]
fn a_span_that_could_not_be_read_back_is_not_written() {
    let longest = 175_307_616.hours();
    assert_eq!(in_ticks(longest), in_ticks(Duration::from_secs(631_107_417_600)));
    assert!(in_ticks(longest).is_ok());
    assert_eq!(in_ticks(longest.minutes(1)), Err(Overflow));
}

#[test]
fn keys_that_round_to_one_tick_are_not_written() {
    use std::collections::{BTreeMap, HashSet};

    #[derive(Polywire)]
    struct Log {
        #[field(0, with = BTreeMap<Ticks, _>)]
        entries: BTreeMap<Duration, u8>,
        #[field(1, with = HashSet<Ticks>)]
        marks: HashSet<Duration>,
    }
    let log = |entries: [u64; 2], marks: [u64; 2]| {
        let entries = entries.map(|nanos| (Duration::from_nanos(nanos), 7)).into();
        polywire::to_vec(&Log { entries, marks: marks.map(Duration::from_nanos).into() })
    };
    let back: Log = polywire::from_slice(&log([101, 202], [303, 404]).unwrap()).unwrap();
    assert_eq!(back.entries, [100, 200].map(|nanos| (Duration::from_nanos(nanos), 7)).into());
    assert_eq!(back.marks, [300, 400].map(Duration::from_nanos).into());
    for (bytes, path) in
        [(log([101, 102], [303, 404]), "Log.entries[1]"), (log([101, 202], [303, 304]), "Log.marks[1]")]
    {
        let error = bytes.unwrap_err();
        assert_eq!((error.kind(), error.path()), (InvalidValue, path));
    }
}
