//! Timings that must be taken inside one process, on one thread. `scripts/bench` reads what this prints.

mod chart;
mod trials;

use lincomp::input::{Format, Options, Word, read};
use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::time::Instant;

type Fallible<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Fallible {
    lincomp::allow_allocator_tuning();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["find", file, field, batch] => find(file, field, batch.parse()?),
        ["read", file] => {
            timed(|| Ok(read(File::open(file)?, &Options::default())?)).map(|input| println!("{}", input.count))
        }
        ["nistrs", file, block] => nistrs(file, block.parse()?),
        ["chart", points, picture] => chart::draw(points, picture),
        ["trials"] => trials::run(),
        _ => Err("usage: find FILE FIELD BATCH | read FILE | nistrs FILE BLOCK | chart POINTS PICTURE | trials".into()),
    }
}

/// Prints the seconds.
fn timed<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    let start = Instant::now();
    let result = work()?;
    println!("{}", start.elapsed().as_secs_f64());
    Ok(result)
}

fn raw_terms(file: &str, field: &str) -> Fallible<lincomp::Sequence> {
    let mut options = Options::default();
    let field = field.parse::<lincomp::Field>()?;
    options.word = (!field.is_binary()).then_some(if field.degree() == 1 { Word::U64Le } else { Word::U8 });
    options.format = Format::Bytes;
    options.field = Some(field);
    Ok(read(File::open(file)?, &options)?.terms)
}

/// As `ntl.cpp` does: the seconds for one call, then the degree and polynomial of the last of the batch.
fn find(file: &str, field: &str, batch: usize) -> Fallible {
    let terms = raw_terms(file, field)?;
    let len = terms.len() / batch;
    let parts: Vec<_> = (0..batch).map(|part| terms.slice(part * len..(part + 1) * len)).collect();
    let start = Instant::now();
    let mut last = None;
    for part in &parts {
        last = Some(black_box(lincomp::find(part)?.minimal_polynomial()));
    }
    let seconds = start.elapsed().as_secs_f64() / batch as f64;
    let last = last.ok_or("the batch is empty")?;
    println!(
        "{seconds}\n{}\n{}",
        last.degree().unwrap_or(0),
        last.to_hex().unwrap_or_else(|| last.coefficients().to_string())
    );
    Ok(())
}

fn nistrs(file: &str, block: usize) -> Fallible {
    let data = nistrs::BitsData::from_binary(std::fs::read(file)?);
    println!("{}", timed(|| Ok(nistrs::linear::linear_complexity_test(&data, block)))?.1);
    Ok(())
}
