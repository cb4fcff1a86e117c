//! Draws correlated noise with Cobre's own seed, generator and factor for one second, on one thread.
//! Prints vectors a second, then the first vector's first value, so that the caller can check that both do one job.

use cobre_stochastic::{derive_forward_seed, rng_from_seed, SpectralFactor};
use rand::RngExt;
use rand_distr::StandardNormal;
use std::hint::black_box;
use std::time::Instant;

const SLOTS: usize = 160;
const STAGES: u32 = 120;
const SEED: u64 = 7;

fn main() {
    let matrix: Vec<Vec<f64>> = (0..SLOTS)
        .map(|i| (0..SLOTS).map(|j| 0.9_f64.powi(i.abs_diff(j) as i32)).collect())
        .collect();
    let factor = SpectralFactor::decompose(&matrix).expect("the matrix is a correlation");
    let mut independent = vec![0.0; SLOTS];
    let mut correlated = vec![0.0; SLOTS];
    let mut draw = |scenario: u32, stage: u32| {
        let mut random = rng_from_seed(derive_forward_seed(SEED, 1, scenario, stage));
        independent.fill_with(|| random.sample(StandardNormal));
        factor.transform(&independent, &mut correlated);
        black_box(&correlated)[0]
    };

    let first = draw(0, 0);
    let start = Instant::now();
    let mut scenarios = 0;
    while start.elapsed().as_secs() < 1 {
        for stage in 0..STAGES {
            draw(scenarios, stage);
        }
        scenarios += 1;
    }
    println!("{} {first}", f64::from(scenarios * STAGES) / start.elapsed().as_secs_f64());
}
