//! Summaries that disturbed samples do not move.

/// The least sample. Noise only adds time, and on a shared host it can cover half of the rounds:
/// between two runs, a typical median moved by 13% and a typical minimum by 2%.
pub(crate) fn least(samples: &[f64]) -> f64 {
    samples.iter().copied().fold(f64::INFINITY, f64::min)
}

/// How much slower the second best sample is than the best, as a fraction. Small means steady.
pub(super) fn spread(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    match sorted[..] {
        [first, second, ..] => second / first - 1.0,
        _ => f64::INFINITY,
    }
}

pub(crate) fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_majority_of_slow_rounds_moves_nothing() {
        let samples = [17.0, 900.0, 10.0, 16.0, 8.0];
        assert_eq!((least(&samples), spread(&samples)), (8.0, 0.25));
        assert_eq!(spread(&[7.0]), f64::INFINITY);
    }

    #[test]
    fn the_mean_is_geometric() {
        assert!((geometric_mean(&[1.0, 4.0, 16.0]) - 4.0).abs() < 1e-12);
    }
}
