//! Times every cell in interleaved rounds, so that a slow spell of the machine falls on all alike.

use std::time::{Duration, Instant};

use super::suite::Job;
use super::{Cell, Measurement, Operation, Outcome, Suite, heap, statistics};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub rounds: u32,
    /// How long one cell runs in one round, unless a single call takes longer.
    pub turn: Duration,
}

impl Effort {
    pub const FULL: Self = Self { rounds: 20, turn: Duration::from_millis(5) };
    pub const QUICK: Self = Self { rounds: 9, turn: Duration::from_millis(3) };
}

/// A cell's turn is timed in slices at least this long, of which the best counts, so the first
/// ones serve to warm the caches.
const SLICE: Duration = Duration::from_micros(200);
/// A call this long gains nothing from warm caches, so its first timing counts.
const NEEDS_NO_WARMING: Duration = Duration::from_millis(10);
/// A cell whose call takes longer sits out rounds in proportion, to keep a run short.
const LONGEST_TURN: Duration = Duration::from_millis(60);
/// However slow its call, a cell has this many turns.
const FEWEST_TURNS: u32 = 4;

struct Sampler {
    job: Job,
    calls_per_slice: u64,
    samples: Vec<f64>,
}

impl Sampler {
    fn calibrate(mut job: Job) -> Self {
        // The first call may grow buffers or build tables.
        (job.run)(1);
        let mut calls_per_slice = 1;
        // Timed twice, so that one interruption does not make a short slice look long enough.
        while (0..2).any(|_| time(&mut job, calls_per_slice) < SLICE) {
            calls_per_slice *= 2;
        }
        Self { job, calls_per_slice, samples: Vec::new() }
    }

    fn sample(&mut self, turn: Duration) {
        let start = Instant::now();
        let mut best = time(&mut self.job, self.calls_per_slice);
        let mut is_cold = best < NEEDS_NO_WARMING;
        while is_cold || start.elapsed() < turn {
            best = best.min(time(&mut self.job, self.calls_per_slice));
            is_cold = false;
        }
        self.samples.push(best.as_secs_f64() * 1e9 / self.calls_per_slice as f64);
    }

    /// Whether the cell runs in `round`, counted from 0.
    fn takes_part(&self, round: u32, rounds: u32) -> bool {
        let call = self.samples.first().map_or(0.0, |nanoseconds| nanoseconds / 1e9);
        let stride = (call / LONGEST_TURN.as_secs_f64()) as u32;
        round % stride.min(rounds / FEWEST_TURNS).max(1) == 0
    }

    fn finish(mut self, operation: Operation) -> Measurement {
        let usage = heap::usage_of(|| (self.job.run)(1));
        let output = if operation == Operation::Encode { self.job.size } else { 0 };
        Measurement {
            nanoseconds: statistics::least(&self.samples) / self.job.messages as f64,
            spread: statistics::spread(&self.samples),
            size: self.job.size,
            allocations: usage.allocations.div_ceil(self.job.messages),
            memory: usage.peak.unsigned_abs() + output,
        }
    }
}

fn time(job: &mut Job, calls: u64) -> Duration {
    let start = Instant::now();
    (job.run)(calls);
    start.elapsed()
}

pub(crate) fn measure(suite: Suite, effort: Effort) -> Vec<Cell> {
    let mut samplers: Vec<_> =
        (suite.cases.into_iter()).map(|(key, prepare)| (key, prepare().map(Sampler::calibrate))).collect();
    let mut order: Vec<_> = samplers.iter_mut().filter_map(|(_, sampler)| sampler.as_mut().ok()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..effort.rounds {
        eprint!("\r{} cells, round {} of {}", order.len(), round + 1, effort.rounds);
        // A new order each round: no cell always inherits the same one's heap and caches.
        rng.shuffle(&mut order);
        for sampler in order.iter_mut().filter(|sampler| sampler.takes_part(round, effort.rounds)) {
            sampler.sample(effort.turn);
        }
    }
    eprintln!();
    (samplers.into_iter())
        .map(|(key, sampler)| Cell { outcome: sampler.map(|it| it.finish(key.operation)), key })
        .collect()
}

/// Runs the suite's cells for `duration` each, for a profiler, and gives their best times.
pub(crate) fn repeat(suite: Suite, duration: Duration) -> Outcome<Vec<f64>> {
    let mut times = Vec::new();
    for (_, prepare) in suite.cases {
        let mut sampler = Sampler::calibrate(prepare()?);
        sampler.sample(duration);
        times.push(sampler.samples[0] / sampler.job.messages as f64);
    }
    Ok(times)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Filter;
    use crate::{Decoder, Encoder, Failure, Reuser};

    /// Text and a full stop.
    #[derive(Default)]
    struct Sentence(Vec<u8>);

    impl Encoder<String> for Sentence {
        fn encode(&mut self, text: &String) -> Outcome<&[u8]> {
            if text.contains('.') {
                return Err(Failure::refused("a stop inside"));
            }
            self.0.clear();
            self.0.extend(text.bytes().chain(*b"."));
            Ok(&self.0)
        }
    }

    impl<T: From<&'static str>> Decoder<T> for Sentence {
        fn decode(&mut self, bytes: &'static [u8]) -> Outcome<T> {
            let text = std::str::from_utf8(bytes).map_err(Failure::fault)?;
            text.strip_suffix('.').map(T::from).ok_or_else(|| Failure::fault("no stop"))
        }
    }

    impl Reuser<String> for Sentence {
        fn decode_into(&mut self, bytes: &'static [u8], text: &mut String) -> Outcome<()> {
            self.decode(bytes).map(|new: &str| new.clone_into(text))
        }
    }

    #[test]
    fn a_slow_cell_has_fewer_turns_spread_over_the_run() {
        let turns = |seconds: f64| {
            let job = Job { run: Box::new(|_| ()), size: 0, messages: 1 };
            let sampler = Sampler { job, calls_per_slice: 1, samples: vec![seconds * 1e9] };
            (0..12).filter(|&round| sampler.takes_part(round, 12)).collect::<Vec<_>>()
        };
        assert_eq!(turns(0.01).len(), 12);
        assert_eq!(turns(0.13), [0, 2, 4, 6, 8, 10]);
        assert_eq!(turns(9.0), [0, 3, 6, 9]);
    }

    #[test]
    fn cells_are_verified_counted_and_kept_in_order() {
        let mut suite = Suite::new(Filter::default());
        let [plain, other, dotted] =
            ["harbour", "port", "a.b"].map(|text| suite.generate("text", || text.to_owned()).unwrap());
        suite.compare("text", "sentence", Sentence::default(), plain).borrowed::<&str>().changed(
            Sentence::default(),
            other,
            plain,
        );
        let turns = suite.generate("text", || ["ash", "cedar"].map(String::from)).unwrap();
        suite.compare("turns", "sentence", Sentence::default(), other).fresh(turns).reused(turns);
        suite.compare("dotted", "sentence", Sentence::default(), dotted);

        let effort = Effort { rounds: 2, turn: Duration::from_micros(20) };
        let outcomes: Vec<_> = (measure(suite, effort).into_iter())
            .map(|cell| cell.outcome.map(|it| (it.size, it.allocations, it.memory)))
            .collect();
        let expected = [
            Ok((8, 0, 8)),
            Ok((8, 1, 7)),
            Ok((8, 0, 0)),
            Err(Failure::fault("the decoded value differs from the original")),
            Ok((5, 0, 5)),
            Ok((5, 1, 4)),
            Ok((5, 1, 5)),
            Ok((5, 0, 0)),
            Err(Failure::refused("a stop inside")),
            Err(Failure::refused("a stop inside")),
        ];
        assert_eq!(outcomes, expected);
    }
}
