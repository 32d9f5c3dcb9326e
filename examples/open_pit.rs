//! The most profitable open pit, as a maximum closure whose edges are never stored.
//!
//! A block can be dug only with the cone of blocks above it. With no arguments this digs a made-up
//! ore body. `open_pit VALUES NX NY NZ` reads one whole number for each block, with x running
//! fastest and z rising.

use std::collections::HashSet;
use std::error::Error;
use std::process::ExitCode;

use mirror_poset::{Element, Poset, Workspace, closure};

/// How many benches up the walls are held to 45 degrees.
const BENCHES: isize = 8;

struct Mine {
    size: [usize; 3],
    /// Steps from a block to those that it needs.
    pattern: Vec<[isize; 3]>,
}

impl Poset for Mine {
    fn element_count(&self) -> usize {
        self.size.iter().product()
    }

    fn predecessors(&self, block: Element) -> impl Iterator<Item = Element> {
        let [nx, ny, nz] = self.size;
        let [x, y, z] = position(block.index(), self.size);
        self.pattern.iter().filter_map(move |&[dx, dy, dz]| {
            // A step off the low side wraps round to a large number.
            let (x, y) = (x.wrapping_add_signed(dx), y.wrapping_add_signed(dy));
            let z = z.wrapping_add_signed(dz);
            (x < nx && y < ny && z < nz).then(|| Element::new(x + nx * (y + ny * z)))
        })
    }
}

fn position(block: usize, [nx, ny, _]: [usize; 3]) -> [usize; 3] {
    [block % nx, block / nx % ny, block / (nx * ny)]
}

/// The fewest steps that fill the cone: a block gets a step only if shorter ones do not reach it.
fn slope_pattern() -> Vec<[isize; 3]> {
    let mut pattern: Vec<[isize; 3]> = Vec::new();
    let mut cone = HashSet::new();
    for z in 1..=BENCHES {
        let square = (-z..=z).flat_map(|x| (-z..=z).map(move |y| (x, y)));
        for (x, y) in square.filter(|(x, y)| x * x + y * y <= z * z) {
            if !pattern.iter().any(|[dx, dy, dz]| cone.contains(&[x - dx, y - dy, z - dz])) {
                pattern.push([x, y, z]);
            }
            cone.insert([x, y, z]);
        }
    }
    pattern
}

/// A ball of ore, richest at its centre, in rock that costs 10 a block to move.
fn ore_body(size: [usize; 3]) -> Vec<i32> {
    let value = |block| {
        let offsets = position(block, size).into_iter().zip(size).map(|(at, n)| at.abs_diff(n / 2));
        (120 - 3 * offsets.map(|d| d * d).sum::<usize>() as i32).max(-10)
    };
    (0..size.iter().product()).map(value).collect()
}

fn read_values(path: &str) -> Result<Vec<i32>, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let lines = text.trim_start_matches('\u{feff}').lines().zip(1..);
    let words = lines.flat_map(|(line, number)| line.split_whitespace().map(move |w| (w, number)));
    let parse = |(word, line): (&str, usize)| {
        word.parse().map_err(|_| format!("{path}, line {line}: {word:?} is not a 32-bit integer"))
    };
    words.map(parse).collect()
}

fn read_model() -> Result<([usize; 3], Vec<i32>), String> {
    let length = |text: &str| text.parse().map_err(|_| format!("{text:?} is not a dimension"));
    let (size, values) = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => ([40, 40, 20], ore_body([40, 40, 20])),
        [path, nx, ny, nz] => ([length(nx)?, length(ny)?, length(nz)?], read_values(path)?),
        _ => return Err("usage: open_pit [VALUES NX NY NZ]".into()),
    };
    if values.is_empty() || size.into_iter().try_fold(1, usize::checked_mul) != Some(values.len()) {
        return Err(format!("{} values do not make a model of size {size:?}", values.len()));
    }
    Ok((size, values))
}

fn run() -> Result<(), Box<dyn Error>> {
    let (size, values) = read_model()?;
    let mine = Mine { size, pattern: slope_pattern() };

    let workspace = Workspace::heap();
    let mut solver = closure::Solver::new(&mine, &workspace)?;
    // The blocks' values are widened so that their total has room.
    let value = solver.maximize(&|block: Element| i64::from(values[block.index()]))?;

    println!("{} blocks, each needing up to {} others", values.len(), mine.pattern.len());
    println!("value: {value}");
    println!("smallest best pit: {} blocks", solver.smallest(&workspace)?.len());
    println!("largest best pit: {} blocks", solver.largest(&workspace)?.len());
    println!("working memory: {:.1} bytes a block", workspace.peak() as f64 / values.len() as f64);
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("open_pit: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}
