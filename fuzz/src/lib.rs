//! What each target checks: no panic, messages that cannot steer a terminal, and that whatever is read reads back.

use lincomp::command::{About, Given};
use lincomp::input::{Format, Input, Line, Options, for_each_line, read, read_bits, read_capture, read_together};
use lincomp::report::{GuessOptions, Prediction, RecurrenceOptions, Report};
use lincomp::{BitOrder, Element, Field, Form, InverseForm, Modulus, Polynomial, Result, parse_count};
use std::io::{Cursor, Write};
use std::sync::LazyLock;

/// Longer results are right to be slow to print.
const READ_BACK_TERMS: usize = 1 << 12;

static FIELDS: LazyLock<Vec<Field>> =
    LazyLock::new(|| ["2", "Q", "7", "2^8", "3^2", "2^127-1"].iter().filter_map(|name| name.parse().ok()).collect());

fn checked<T>(outcome: Result<T>) -> Option<T> {
    outcome.inspect_err(|error| assert!(!error.to_string().contains(char::is_control), "{error:?}")).ok()
}

/// The first three bytes choose the options. A digit leaves its options at their defaults.
fn input(data: &[u8], formats: &[Format]) {
    let Some((choices, data)) = data.split_first_chunk::<3>() else { return };
    let [first, second, third] = choices.map(|byte| if byte.is_ascii_digit() { 0 } else { usize::from(byte) });
    let mut options = Options {
        format: formats[first % formats.len()],
        field: (first / 16 % 8).checked_sub(1).and_then(|index| FIELDS.get(index).cloned()),
        bit_order: [BitOrder::Msb, BitOrder::Lsb][first / 128],
        word: ["", "", "u8", "u32be", "", "", "i16le", "f32le"][second % 4 + third / 128 * 4].parse().ok(),
        width: (third / 64 % 2 == 1).then_some(12),
        bit: [None, None, Some(3), Some(200)][second / 4 % 4],
        decimal: ["", "", "point", "comma"][second / 16 % 4].parse().ok(),
        column: [None, None, Some("2"), Some("a")][second / 64].map(String::from),
        ..Options::default()
    };
    (options.skip, options.step) =
        ([0, 0, 3, u64::MAX][third % 4], [None, None, Some(3), Some(u64::MAX)][third / 4 % 4]);
    (options.take, options.exact) = (Some([1 << 12, 5][third / 16 % 2]), third / 32 % 2 == 1);
    // A dump's repeat can be so long that skipping through it is slow, and rightly so.
    if data.contains(&b'*') && options.step == Some(u64::MAX) || data.contains(&b'*') && options.skip == u64::MAX {
        return;
    }
    checked(read_bits(data, &options));
    let Some(input) = checked(read(data, &options)) else { return };
    assert_eq!(input.count, input.terms.len() as u64);
    let mut plain = Options::default();
    (plain.format, plain.field) = (Format::List, Some(input.terms.field().clone()));
    assert_eq!(read(input.terms.to_string().as_bytes(), &plain).map(|again| again.terms), Ok(input.terms));
}

/// Packets, unknown digits, words, transitions and VCD files, through `identify` and a descrambler. The first line is the
/// sync word and the slips.
fn captures(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let Some((first, rest)) = text.split_once('\n') else { return };
    let options = Options { packets: first.len() % 2 == 1, take: Some(1 << 11), ..Options::default() };
    if let Some(report) = checked(read_capture(rest.as_bytes(), &options).and_then(Report::identify)) {
        report.text(false).unwrap();
    }
    let (setting, value) = match first.split_once('=') {
        Some(("bursts", value)) => ("bursts", value),
        Some(("seeds", value)) => ("seeds", value),
        Some(("sync-bits", value)) => ("sync_bits", value),
        _ if first.contains(':') => ("slips", first),
        _ => ("sync", first),
    };
    let values = vec![
        ("standard", "pn9".into()),
        ("packets", options.packets.into()),
        ("take", 2048u64.into()),
        (setting, value.into()),
    ];
    checked(
        About::named("descramble")
            .unwrap()
            .request(Given { values, field: None })
            .and_then(|request| request.run(&rest.as_bytes())),
    );
}

fn terms(data: &[u8]) {
    input(
        data,
        &[
            Format::Auto,
            Format::Auto,
            Format::List,
            Format::Json,
            Format::Bits,
            Format::DecimalBytes,
            Format::Unpacked,
            Format::Bytes,
        ],
    );
}

fn tables(data: &[u8]) {
    input(data, &[Format::Auto, Format::Table, Format::Bfile, Format::Table]);
}

fn dumps(data: &[u8]) {
    input(data, &[Format::Auto, Format::Hex]);
}

/// gzip, `.npy` and the outside of a zip archive.
fn files(data: &[u8]) {
    input(data, &[Format::Auto]);
}

/// A checksum would stop nearly every change to a workbook. So this takes its members, as lines that give a name and then
/// its content, and makes the archive itself.
fn workbooks(data: &[u8]) {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in String::from_utf8_lossy(data).lines().filter_map(|line| line.split_once(' ')) {
        if archive.start_file(name, stored).is_ok() {
            archive.write_all(content.as_bytes()).unwrap();
        }
    }
    input(&[b"000", &archive.finish().unwrap().into_inner()[..]].concat(), &[Format::Auto]);
}

fn fields(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let Some(field) = checked(
        text.split_once(';').map_or_else(|| text.parse(), |(size, modulus)| Field::with_modulus(size, modulus)),
    ) else {
        return;
    };
    let name = field.to_string();
    assert_eq!(
        field.modulus().map_or_else(|| name.parse(), |modulus| Field::with_modulus(&name, &modulus.to_string())),
        Ok(field)
    );
}

fn field_and_text(data: &[u8]) -> (&Field, String) {
    let (choice, text) = data.split_first().unwrap_or((&0, &[]));
    (&FIELDS[usize::from(*choice) % FIELDS.len()], String::from_utf8_lossy(text).into())
}

fn polynomials(data: &[u8]) {
    let (field, text) = field_and_text(data);
    if let Some(polynomial) =
        checked(Polynomial::parse(field, &text)).filter(|polynomial| polynomial.coefficients().len() < READ_BACK_TERMS)
    {
        assert_eq!(Polynomial::parse(field, &polynomial.to_string()), Ok(polynomial));
    }
}

fn forms(data: &[u8]) {
    let (field, text) = field_and_text(data);
    if let Some(form) = checked(Form::parse(field, &text))
        .filter(|form| form.degree() < READ_BACK_TERMS && !form.dehomogenize().is_zero())
    {
        assert_eq!(Form::parse(field, &form.to_string()), Ok(form));
    }
    if let Some(form) = checked(InverseForm::parse(field, &text))
        .filter(|form| form.terms().len() < READ_BACK_TERMS && form.order().is_some())
    {
        assert_eq!(InverseForm::parse(field, &form.to_string()), Ok(form));
    }
}

fn counts(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let (count, element) = (checked(parse_count(&text)), checked(text.parse::<Element>()));
    assert!(count.is_none_or(|count| element == Some(count.into())));
}

/// Lines and lists of lists, missing terms, and every search that `guess` makes of them.
fn sequences(data: &[u8]) {
    let Some((&choice, text)) = data.split_first() else { return };
    let mut options = Options { take: Some(40), ..Options::default() };
    let mut kind = RecurrenceOptions::default();
    match choice % 4 {
        0 => kind.together = true,
        1 => kind.modulo = Some(Modulus::new(u64::from(choice / 4 + 1) * 4099 * 4111).unwrap()),
        2 => kind.planes = Some(u32::from(choice) / 4 + 1),
        _ => options.field = Some(FIELDS[usize::from(choice) / 4 % FIELDS.len()].clone()),
    }
    let wanted = Prediction::From(30.into(), 3);
    let rows = kind.reading(&options).and_then(|options| read_together(text, &options, &[]));
    // Huge terms are right to be slow.
    let is_small = |input: &Input| input.terms.to_string().len() < READ_BACK_TERMS;
    if let Some(rows) = checked(rows).filter(|rows| rows.iter().all(is_small)) {
        checked(Report::find(rows.clone(), &kind, None).and_then(|report| report.text(false)));
        checked(Report::predict(rows, &wanted, &kind).and_then(|report| report.text(false)));
    }
    let search = GuessOptions::default();
    let guess = |line: Line| {
        let input = checked(line.input).filter(is_small)?;
        checked(Report::guess(input, &wanted, &search).and_then(|report| report.text(false)))
    };
    checked(for_each_line(text, &search.reading(&options), guess, |_| true));
}

/// Equations, terms with a parameter, growing rows, symbols and logs of packets. The first line is a command and a setting's value.
fn commands(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let Some((first, input)) = text.split_once('\n') else { return };
    let (name, value) = first.split_once(' ').unwrap_or((first, ""));
    let (command, mut values) = match name {
        "recurrence" => ("predict", vec![("recurrence", value.into())]),
        "complete" => ("checksum", vec![("complete", value.into())]),
        "alphabet" => ("guess", vec![("alphabet", value.into())]),
        "radix" => ("guess", vec![("radix", value.into())]),
        "range" => ("guess", vec![("range", value.into())]),
        "guess" => ("guess", Vec::new()),
        _ => ("find", Vec::new()),
    };
    // The searches of generators take seconds, and parse nothing.
    values
        .extend((command == "guess").then(|| ("model", if name == "guess" { "triangle" } else { "constant" }.into())));
    let request = About::named(command).unwrap().request(Given { values, field: None });
    checked(request.and_then(|request| request.run(&input.as_bytes())));
}

/// The target whose seeds are in the folder of this name.
pub fn named(name: &str) -> fn(&[u8]) {
    match name {
        "captures" => captures,
        "commands" => commands,
        "terms" => terms,
        "tables" => tables,
        "dumps" => dumps,
        "files" => files,
        "workbooks" => workbooks,
        "fields" => fields,
        "polynomials" => polynomials,
        "forms" => forms,
        "counts" => counts,
        "sequences" => sequences,
        _ => panic!("there is no parser {name:?}"),
    }
}
