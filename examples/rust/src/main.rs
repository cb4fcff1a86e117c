//! Reads one worker's share of a run from a pipe, and prints a line for each forward pass:
//! its iteration, its scenario, its number of stages, and the sum of its noise.
//!
//!     afluente replay --rank 0/4 --format arrow | read-share

use std::error::Error;
use std::io::stdin;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int32Type};
use arrow_ipc::reader::StreamReader;

/// The noise of one forward pass, stage by stage.
struct Pass {
    iteration: i32,
    scenario: i32,
    noise: Vec<Vec<f64>>,
}

/// A solver would solve each stage's problem here.
fn solve(pass: &Pass) {
    let sum: f64 = pass.noise.iter().flatten().sum();
    println!(
        "{} {} {} {sum}",
        pass.iteration,
        pass.scenario,
        pass.noise.len()
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut current: Option<Pass> = None;
    for batch in StreamReader::try_new_buffered(stdin(), None)? {
        let batch = batch?;
        let column = |name| {
            batch
                .column_by_name(name)
                .ok_or(format!("no column {name}"))
        };
        let iterations = column("iteration")?.as_primitive::<Int32Type>();
        let scenarios = column("scenario")?.as_primitive::<Int32Type>();
        let vectors = column("noise")?.as_fixed_size_list();

        // Rows come by iteration, scenario and stage. A pass may go on in the next batch.
        for row in 0..batch.num_rows() {
            let (iteration, scenario) = (iterations.value(row), scenarios.value(row));
            if let Some(finished) =
                current.take_if(|pass| (pass.iteration, pass.scenario) != (iteration, scenario))
            {
                solve(&finished);
            }
            let pass = current.get_or_insert_with(|| Pass {
                iteration,
                scenario,
                noise: Vec::new(),
            });
            pass.noise.push(
                vectors
                    .value(row)
                    .as_primitive::<Float64Type>()
                    .values()
                    .to_vec(),
            );
        }
    }
    if let Some(last) = current {
        solve(&last);
    }
    Ok(())
}
