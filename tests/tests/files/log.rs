//! Recovery from tails, and reading past damage.

use std::{fs, path::Path};

use polywire::{
    ErrorKind, Limits,
    file::{Log, Options, Problem},
};
use polywire_tests::count_allocations;

use crate::{Event, NewEvent, append_all, event, flipped, len_of, problem_at, put, read_all, scratch, with_version};

const MARKER: &[u8] = b"\xF7PW";

fn events(numbers: impl IntoIterator<Item = u32>) -> Vec<Event> {
    numbers.into_iter().map(event).collect()
}

/// The numbers of the records, read as another version of their type, which needs the schema.
fn numbers(path: &Path) -> (Vec<u64>, Vec<usize>) {
    let (records, damage) = read_all::<NewEvent>(path);
    assert!(records.iter().all(|record| record.text == format!("event {}", record.number)));
    (records.iter().map(|record| record.number).collect(), damage)
}

/// Where each frame of a whole log begins.
fn frame_starts(bytes: &[u8]) -> Vec<usize> {
    (0..bytes.len()).filter(|&at| bytes[at..].starts_with(MARKER) && bytes[at + 3] != 0).collect()
}

#[test]
fn a_cut_at_any_byte_is_recovered_whatever_follows_it() {
    let (_folder, path) = scratch();
    let ends = append_all(&path, events(0..3));
    let (bytes, mut rng) = (fs::read(&path).unwrap(), fastrand::Rng::with_seed(1));
    let boundaries = [vec![0], frame_starts(&bytes), vec![bytes.len()]].concat();
    for len in 0..=bytes.len() {
        let junk = (0..50).map(|_| rng.u8(..)).collect();
        let tails = [vec![], vec![0; 120], if len >= 16 { junk } else { vec![0] }];
        for (index, tail) in tails.iter().enumerate() {
            let file = [&bytes[..len], tail].concat();
            let intact = file.iter().zip(&bytes).take_while(|(a, b)| a == b).count();
            let whole = ends.iter().filter(|&&end| end <= intact).count() as u32;
            put(&path, &file);
            assert_eq!(read_all(&path), (events(0..whole), vec![]), "{len}");
            assert_eq!(fs::read(&path).unwrap(), file);

            // Opening syncs, so each length gets one of the tails.
            if index == len % tails.len() {
                let mut log = Log::open(&path).unwrap();
                let kept = boundaries.iter().rfind(|&&boundary| boundary <= intact).unwrap();
                assert_eq!((log.bytes_cut(), log.first_damage()), ((file.len() - kept) as u64, None), "{len}");
                log.append(&event(whole)).unwrap();
                drop(log);
                assert_eq!(numbers(&path), (Vec::from_iter(0..=whole.into()), vec![]), "{len}");
            }
        }
    }
}

#[test]
fn a_flipped_bit_costs_at_most_its_own_record() {
    let (_folder, path) = scratch();
    let ends = append_all(&path, events(0..3));
    let bytes = fs::read(&path).unwrap();
    let starts = [vec![0], frame_starts(&bytes)].concat();
    assert_eq!(starts.len(), 6, "the preamble, two copies of the schema and three records");
    for bit in 0..8 * bytes.len() {
        let frame = starts.iter().rposition(|&start| start <= bit / 8).unwrap();
        let left: Vec<u64> = (0..3).filter(|&number| number + 3 != frame as u64).collect();
        let damage = Some(starts[frame]).filter(|_| frame < 5);
        let file = flipped(&bytes, bit);
        put(&path, &file);
        assert_eq!(numbers(&path), (left.clone(), Vec::from_iter(damage)), "bit {bit}");

        if bit % 29 == 0 {
            let mut log = Log::open(&path).unwrap();
            assert_eq!(log.first_damage(), damage.map(|offset| offset as u64));
            assert_eq!(fs::read(&path).unwrap(), if frame < 5 { &file[..] } else { &file[..ends[1]] });
            log.append(&event(9)).and_then(|()| log.flush()).unwrap();
            assert_eq!(numbers(&path), ([left, vec![9]].concat(), Vec::from_iter(damage)));
        }
    }
}

#[test]
fn bytes_that_are_added_or_lost_in_the_middle_cut_nothing_off() {
    let (_folder, path) = scratch();
    let long = Event { number: 1, text: "x".repeat(500) };
    let ends = append_all(&path, [event(0), long.clone(), event(2)]);
    let bytes = fs::read(&path).unwrap();
    for (range, added, expected) in [
        (ends[0]..ends[0], vec![0; 70_000], vec![event(0), long, event(2)]),
        (ends[0] + 30..ends[0] + 30, MARKER.to_vec(), events([0, 2])),
        // The long record now claims to reach past the end of the file.
        (ends[0] + 50..ends[0] + 450, vec![], events([0, 2])),
    ] {
        let file = [&bytes[..range.start], &added, &bytes[range.end..]].concat();
        put(&path, &file);
        assert_eq!(Log::open(&path).unwrap().bytes_cut(), 0);
        assert_eq!((read_all(&path), len_of(&path)), ((expected, vec![ends[0]]), file.len()));
    }
}

#[test]
fn a_log_inside_a_record_is_never_taken_for_frames() {
    let (_folder, path) = scratch();
    let ends = append_all(&path, [b"one".to_vec(), b"two".to_vec()]);
    let inner = fs::read(&path).unwrap();
    let outer_end = append_all(&path, [inner.clone(), b"four".to_vec()])[0];
    let bytes = fs::read(&path).unwrap();
    assert_eq!(read_all::<Vec<u8>>(&path).0[2], inner);

    for len in ends[1]..outer_end {
        put(&path, &bytes[..len]);
        assert_eq!(read_all(&path), (vec![b"one".to_vec(), b"two".to_vec()], vec![]));
        put(&path, &flipped(&bytes, 8 * len));
        assert_eq!(read_all(&path), (vec![b"one".to_vec(), b"two".to_vec(), b"four".to_vec()], vec![ends[1]]));
    }
}

#[test]
fn markers_in_a_record_come_back_wherever_the_read_buffer_ends() {
    let (_folder, path) = scratch();
    let mut rng = fastrand::Rng::with_seed(2);
    let pieces = [MARKER, MARKER, &MARKER[..1], &MARKER[..2], &[0], &[1], &[7; 9]];
    let mut record = |count: usize| (0..count).flat_map(|_| pieces[rng.usize(..pieces.len())]).copied().collect();
    let records: Vec<Vec<u8>> = (0..300).map(|index| record(if index % 25 == 0 { 50_000 } else { index })).collect();
    append_all(&path, &records);
    assert!(read_all(&path) == (records, vec![]));
}

#[test]
fn records_outlive_the_loss_of_the_first_sector() {
    let (_folder, path) = scratch();
    let ends = append_all(&path, events(0..2000));
    let mut bytes = fs::read(&path).unwrap();
    bytes[..4096].fill(0);
    put(&path, &bytes);
    let first = ends.iter().position(|&end| end >= 4096).unwrap() as u64 + 1;
    assert_eq!(numbers(&path), (Vec::from_iter(first..2000), vec![0]));
}

#[test]
fn versions_append_in_turn_and_each_schema_is_written_twice() {
    let (_folder, path) = scratch();
    let new = |number: u32, urgent| NewEvent { number: number.into(), text: format!("event {number}"), urgent };
    for round in 0..3 {
        append_all(&path, [event(2 * round)]);
        append_all(&path, [new(2 * round + 1, false)]);
    }
    assert_eq!(read_all(&path), (events(0..6), vec![]));
    assert_eq!(read_all(&path), ((0..6).map(|number| new(number, number % 2 == 0)).collect(), vec![]));
    assert_eq!(frame_starts(&fs::read(&path).unwrap()).len(), 6 + 2 * 2);
}

#[test]
fn a_frame_of_a_later_release_is_reported_unless_its_kind_is_optional() {
    for (kind, problems) in [(3, 1), (127, 1), (128, 0), (255, 0)] {
        let (_folder, path) = scratch();
        append_all(&path, events(0..1));
        // No payload, whose checksum is 0.
        let header = [MARKER, &[kind], &[0; 12]].concat();
        let checksum = crc32fast::hash(&header).to_le_bytes();
        fs::write(&path, [&fs::read(&path).unwrap()[..], &header, &checksum].concat()).unwrap();
        append_all(&path, events(1..2));

        let (read, errors): (Vec<_>, Vec<_>) = Log::read::<Event>(&path).unwrap().partition(Result::is_ok);
        assert_eq!(read.into_iter().map(Result::unwrap).collect::<Vec<_>>(), events(0..2));
        let errors: Vec<_> = errors.into_iter().map(|error| Problem::of(&error.unwrap_err())).collect();
        assert_eq!(errors, vec![Some(Problem::NewerVersion); problems], "kind {kind}");
    }
}

#[test]
fn a_file_that_is_no_log_is_left_alone() {
    let (_folder, path) = scratch();
    assert_eq!(problem_at(&path, &Log::read::<u8>(&path).unwrap_err()), Some(Problem::Missing));
    append_all(&path, events(0..2));
    let log = fs::read(&path).unwrap();
    polywire::save(&path, &log).unwrap();
    for (file, problem) in [
        (fs::read(&path).unwrap(), Problem::WrongKind),
        (with_version(&log, 2), Problem::NewerVersion),
        (b"hi".to_vec(), Problem::NotPolywire),
        (vec![0; 1 << 20], Problem::NotPolywire),
        ([&b"an archive of a log"[..], &log, b"and more"].concat(), Problem::NotPolywire),
        ([&[0; 64][..], b"a disk image"].concat(), Problem::NotPolywire),
    ] {
        put(&path, &file);
        assert_eq!(problem_at(&path, &Log::open(&path).unwrap_err()), Some(problem));
        assert_eq!(problem_at(&path, &Log::read::<u8>(&path).unwrap_err()), Some(problem));
        assert_eq!(fs::read(&path).unwrap(), file);
    }
}

#[test]
fn a_record_over_the_limit_is_skipped_and_never_cut_off() {
    let (_folder, path) = scratch();
    append_all(&path, [vec![1_u8], vec![2; 1 << 20], vec![3], vec![4; 1 << 20]]);
    let small = Options::new().with_limits(Limits::default().with_frame(100));
    let ((), used) = count_allocations(|| {
        assert_eq!(small.open_log(&path).unwrap().bytes_cut(), 0);
        let records = small.read_log::<Vec<u8>>(&path).unwrap().map(|record| record.map_err(|error| error.kind()));
        assert!(records.eq([Ok(vec![1]), Err(ErrorKind::LimitExceeded), Ok(vec![3]), Err(ErrorKind::LimitExceeded)]));
    });
    assert!(used.peak < 128 << 10, "{used:?}");
}

#[test]
fn a_refused_or_panicking_append_leaves_no_trace() {
    #[derive(polywire::Polywire, Clone)]
    #[schema(via = u8)]
    struct Panics;
    impl From<&Panics> for u8 {
        fn from(_: &Panics) -> Self {
            panic!("as the test intends")
        }
    }
    impl From<u8> for Panics {
        fn from(_: u8) -> Self {
            Self
        }
    }

    let (folder, path) = scratch();
    let mut log = Options::new().with_limits(Limits::default().with_frame(100)).open_log(&path).unwrap();
    let long = Event { number: 9, text: "x".repeat(100) };
    for number in 0..2 {
        assert_eq!(log.append(&long).unwrap_err().kind(), ErrorKind::LimitExceeded);
        log.append(&event(number)).unwrap();
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| log.append(&Panics))).is_err());
    }
    drop(log);
    append_all(&folder.path().join("clean"), events(0..2));
    assert_eq!(fs::read(&path).unwrap(), fs::read(folder.path().join("clean")).unwrap());
}

#[test]
fn a_reader_sees_no_damage_where_a_writer_has_recovered_under_it() {
    let (_folder, path) = scratch();
    append_all(&path, [event(0), Event { number: 9, text: "x".repeat(200_000) }]);
    put(&path, &fs::read(&path).unwrap()[..150_000]);
    let mut records = Log::read::<Event>(&path).unwrap();
    assert_eq!(records.next().unwrap().unwrap(), event(0));
    append_all(&path, events(1..2000));
    assert!(records.map(Result::unwrap).eq(events(1..2000)));
}

#[test]
fn a_log_and_its_records_can_move_between_threads() {
    let (_folder, path) = scratch();
    let mut log = Log::open(&path).unwrap();
    std::thread::spawn(move || log.append(&event(1)).unwrap()).join().unwrap();
    let records = Log::read::<Event>(&path).unwrap();
    assert_eq!(std::thread::spawn(move || records.count()).join().unwrap(), 1);
}
