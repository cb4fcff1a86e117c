//! Reads one worker's share of a run from a pipe, and prints a line for each forward pass:
//! its iteration, its scenario, its number of stages, and the sum of its noise.
//!
//!     afluente replay --rank 0/4 --format arrow | read-share

use std::error::Error;
use std::io::stdin;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int32Type};
use arrow_ipc::reader::StreamReader;

/// A solver would solve each stage's problem here. `noise` is stages by slots.
fn solve((iteration, scenario): (i32, i32), noise: &[Vec<f64>]) {
    let sum: f64 = noise.iter().flatten().sum();
    println!("{iteration} {scenario} {} {sum}", noise.len());
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut pass = None;
    let mut noise = Vec::new();
    for batch in StreamReader::try_new_buffered(stdin(), None)? {
        let batch = batch?;
        let iterations = batch["iteration"].as_primitive::<Int32Type>();
        let scenarios = batch["scenario"].as_primitive::<Int32Type>();
        let vectors = batch["noise"].as_fixed_size_list();

        // Rows come by iteration, scenario and stage. A pass may go on in the next batch.
        for row in 0..batch.num_rows() {
            let key = (iterations.value(row), scenarios.value(row));
            if let Some(finished) = pass.replace(key).filter(|before| *before != key) {
                solve(finished, &noise);
                noise.clear();
            }
            let vector = vectors.value(row);
            noise.push(vector.as_primitive::<Float64Type>().values().to_vec());
        }
    }
    if let Some(last) = pass {
        solve(last, &noise);
    }
    Ok(())
}
