//! NumPy's `.npy` file: a signature, a header that is a Python dictionary, and the bytes of the array.
//!
//! ```text
//! \x93NUMPY  1 0  length  {'descr': '<i8', 'fortran_order': False, 'shape': (14,), }  data
//! ```

use super::source::HEAD_BYTES;
use super::{Collector, Format, Word};
use lincomp_core::{Error, MatrixShape, Result, Task, as_size, invalid, quoted};
use std::io::{self, Read};

/// NumPy itself refuses a longer header.
const MOST_HEADER_BYTES: u32 = 10_000;

struct Header {
    word: Word,
    /// The size of each dimension.
    shape: Vec<u64>,
    is_by_column: bool,
}

/// Where the terms are among the items of the array.
struct Positions {
    first: u64,
    stride: u64,
    count: u64,
}

fn damaged(fault: &str) -> Error {
    invalid!("this .npy file is damaged: {fault}").advise("save it again")
}

fn fill(source: &mut dyn Read, bytes: &mut [u8]) -> Result<()> {
    source.read_exact(bytes).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => damaged("it ends too soon"),
        _ => error.into(),
    })
}

pub fn read(source: &mut dyn Read, collector: &mut Collector) -> Result<()> {
    let Header { word, shape, is_by_column } = read_header(source)?;
    collector.describe(Format::List, format!("a NumPy array of {word}"));
    let items = shape.iter().try_fold(1u64, |items, &size| items.checked_mul(size));
    let items = items.ok_or_else(|| damaged("its shape is impossible"))?;
    let Positions { first, stride, count } = match holds_matrices(&shape, is_by_column, collector)? {
        true => Positions { first: 0, stride: 1, count: items },
        false => positions(&shape, is_by_column, collector)?,
    };

    let task = Task::begin(0);
    let mut chunk = vec![0; HEAD_BYTES];
    let mut done = 0;
    while done < items && !collector.is_full() {
        task.advance(0)?;
        let len = (items - done).min((HEAD_BYTES / word.bytes()) as u64);
        let chunk = &mut chunk[..len as usize * word.bytes()];
        fill(source, chunk)?;
        if count == items {
            collector.push_array(chunk, word)?;
        } else {
            let is_term =
                |item: u64| item >= first && (item - first).is_multiple_of(stride) && (item - first) / stride < count;
            let chosen = (done..).zip(chunk.chunks_exact(word.bytes())).filter(|&(item, _)| is_term(item));
            collector.push_array(&chosen.flat_map(|(_, bytes)| bytes).copied().collect::<Vec<_>>(), word)?;
        }
        done += len;
    }
    if !collector.is_full() && source.read(&mut [0])? > 0 {
        return Err(damaged("more follows the array"));
    }
    Ok(())
}

/// Whether every item is wanted, as an entry of a matrix. With no `shape`, the array gives its own.
fn holds_matrices(sizes: &[u64], is_by_column: bool, collector: &mut Collector) -> Result<bool> {
    let options = collector.options();
    let own = match *sizes {
        _ if options.column.is_some() || sizes.iter().filter(|&&size| size != 1).count() < 2 => return Ok(false),
        [_, rows, columns] if options.takes_matrices => Some(MatrixShape::new(as_size(rows), as_size(columns))?),
        _ => None,
    };
    match (options.shape, own) {
        (None, None) => return Ok(false),
        (Some(given), Some(own)) if given != own => {
            return Err(invalid!("the array holds {own} matrices").advise("leave out `shape`"));
        }
        (None, Some(own)) if options.skip > 0 || options.take.is_some() || options.step.is_some() => {
            return Err(invalid!("the array holds matrices").advise(format!("to select some, also give `shape={own}`")));
        }
        _ if is_by_column => {
            return Err(invalid!("the matrices are stored by column").advise("save numpy.ascontiguousarray of them"));
        }
        (_, own) => own.into_iter().for_each(|own| collector.take_shape(own)),
    }
    Ok(true)
}

fn positions(sizes: &[u64], is_by_column: bool, collector: &mut Collector) -> Result<Positions> {
    let column = collector.options().column.clone();
    let shape: Vec<_> = sizes.iter().copied().filter(|&size| size != 1).collect();
    match (&shape[..], column) {
        ([], _) => Ok(Positions { first: 0, stride: 1, count: 1 }),
        (&[count], _) => Ok(Positions { first: 0, stride: 1, count }),
        (&[rows, columns], Some(wanted)) => {
            let number = wanted.trim().parse::<u64>().ok().filter(|number| (1..=columns).contains(number));
            let column = number
                .ok_or_else(|| invalid!("`column` must be a number from 1 to {columns}, not {}", quoted(&wanted)))?
                - 1;
            collector.used("column");
            Ok(match is_by_column {
                true => Positions { first: column.saturating_mul(rows), stride: 1, count: rows },
                false => Positions { first: column, stride: columns, count: rows },
            })
        }
        ([rows, columns], None) => Err(invalid!("the array has {rows} rows and {columns} columns")
            .advise("choose one with `column`, or flatten it")),
        _ => Err(invalid!("the array has {} dimensions, but a sequence has one", shape.len()).advise("flatten it")),
    }
}

fn read_header(source: &mut dyn Read) -> Result<Header> {
    let mut start = [0; 8];
    fill(source, &mut start)?;
    let mut len = [0; 4];
    match start[6] {
        1 => fill(source, &mut len[..2])?,
        2 | 3 => fill(source, &mut len)?,
        _ => return Err(damaged("its version is unknown")),
    }
    let len = u32::from_le_bytes(len);
    if len > MOST_HEADER_BYTES {
        return Err(damaged("its header is too long"));
    }
    let mut header = vec![0; len as usize];
    fill(source, &mut header)?;
    let header = String::from_utf8_lossy(&header).replace('"', "'").replace(' ', "");
    let unreadable = || damaged("its header cannot be read");
    let value = |key: &str| header.split_once(&format!("'{key}':")).map(|(_, value)| value).ok_or_else(unreadable);

    let (sizes, _) = value("shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')')).ok_or_else(unreadable)?;
    let sizes = sizes.split_terminator(',').map(|size| size.trim_end_matches('L').parse().map_err(|_| unreadable()));
    let shape = sizes.collect::<Result<Vec<u64>>>()?;
    let order = value("fortran_order")?;
    if !order.starts_with("True") && !order.starts_with("False") {
        return Err(unreadable());
    }
    Ok(Header { word: word(value("descr")?)?, shape, is_by_column: order.starts_with("True") })
}

/// From a type such as `'<i8'`: the byte order, the kind, and the size in bytes.
fn word(description: &str) -> Result<Word> {
    let name = match description.as_bytes() {
        [b'\'', _, b'b' | b'u', b'1', b'\'', ..] => "u8".into(),
        [b'\'', _, b'i', b'1', b'\'', ..] => "i8".into(),
        &[b'\'', order @ (b'<' | b'>'), kind, size @ (b'2' | b'4' | b'8'), b'\'', ..] => {
            format!("{}{}{}", char::from(kind), 8 * (size - b'0'), if order == b'<' { "le" } else { "be" })
        }
        _ => String::new(),
    };
    name.parse().map_err(|_| {
        let shown = description.split(",'fortran").next().unwrap_or(description);
        invalid!("this NumPy array is of type {}, and not of integers, floats or booleans", quoted(shown))
            .advise("convert it with astype, or save it with numpy.savetxt; I/Q samples must be demodulated first")
    })
}
