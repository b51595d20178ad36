//! Times rivals on the same inputs in turns, so that a busy machine slows them alike.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 2000;
/// Fills the buffer while it is timed, and not while results are compared.
pub const TIMING: u8 = 0xFF;

/// Does the work, and gives how many bytes of the buffer hold its result.
pub type Runner<I> = fn(&I, &mut [u8; 256]) -> Option<usize>;

/// Prints a row. Our runner comes first, and every rival must give the same results.
pub fn race<I>(work: &str, inputs: &[I], runners: &[(&str, Runner<I>)]) {
    let results = |run: Runner<I>| -> Vec<_> {
        let buffer = &mut [0; 256];
        inputs.iter().map(|input| run(input, buffer).map(|len| buffer[..len].to_vec())).collect()
    };
    let ours = results(runners[0].1);
    assert!(ours.iter().all(Option::is_some), "{work}: an input is refused");
    runners
        .iter()
        .for_each(|(name, run)| assert_eq!(results(*run), ours, "{work}: {name} differs"));

    let (mut best, buffer) = (vec![f64::MAX; runners.len()], &mut [TIMING; 256]);
    for _ in 0..ROUNDS {
        for ((_, run), best) in runners.iter().zip(&mut best) {
            let (run, start) = (black_box(*run), Instant::now());
            for input in inputs {
                black_box(run(input, buffer));
            }
            *best = best.min(start.elapsed().as_secs_f64() * 1e9 / inputs.len() as f64);
        }
    }
    let rivals: Vec<String> = runners
        .iter()
        .zip(&best)
        .skip(1)
        .map(|((name, _), time)| format!("{name} {time:.1} ns"))
        .collect();
    let fastest = best[1..].iter().copied().fold(f64::MAX, f64::min);
    println!("| {work} | {:.1} ns | {} | {:.2} |", best[0], rivals.join(", "), best[0] / fastest);
}

/// Many different inputs, so that no branch predictor learns one by heart.
pub fn inputs<I>(mut make: impl FnMut(&mut dyn FnMut(u32) -> u32) -> I) -> Vec<I> {
    let mut state = 0x2545_F491_u32;
    let mut below = move |bound: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 8) % bound
    };
    (0..500).map(|_| make(&mut below)).collect()
}
