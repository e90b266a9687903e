//! Summaries that disturbed samples do not move.

/// The least sample. Disturbance only ever adds time, and on a shared host it comes in spells
/// that can cover half of the rounds: between two runs on one, the typical cell's median moved
/// by 13% against the rest, and its minimum by 2%.
pub(crate) fn least(samples: &[f64]) -> f64 {
    samples.iter().copied().fold(f64::INFINITY, f64::min)
}

/// By what share the second least sample exceeds the least: small when the least is no fluke.
pub(super) fn doubt(samples: &[f64]) -> f64 {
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
        assert_eq!((least(&samples), doubt(&samples)), (8.0, 0.25));
        assert_eq!(doubt(&[7.0]), f64::INFINITY);
    }

    #[test]
    fn the_mean_is_geometric() {
        assert!((geometric_mean(&[1.0, 4.0, 16.0]) - 4.0).abs() < 1e-12);
    }
}
