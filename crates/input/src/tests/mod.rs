use super::*;
use lincomp_core::testing::Random;
use lincomp_core::{ErrorKind, Field};

#[cfg(feature = "archives")]
mod files;
mod forms;
mod numbers;
mod signals;
mod sound;

/// Options as the program's flags give them.
fn options(flags: &str) -> Options {
    let mut options = Options::default();
    for (flag, value) in flags.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        match flag {
            "field" => options.field = Some(value.parse().unwrap()),
            "format" => options.format = value.parse().unwrap(),
            "order" => options.bit_order = value.parse().unwrap(),
            "word" => options.word = Some(value.parse().unwrap()),
            "bit" => options.bit = Some(value.parse().unwrap()),
            "column" => options.column = Some(value.into()),
            "decimal" => options.decimal = Some(value.parse().unwrap()),
            "width" => options.width = Some(value.parse().unwrap()),
            "sheet" => options.sheet = Some(value.into()),
            "exact" => options.exact = true,
            "first_index" => options.first_index = Some(value.parse().unwrap()),
            "skip" => options.skip = value.parse().unwrap(),
            "step" => options.step = Some(value.parse().unwrap()),
            "take" => options.take = Some(value.parse().unwrap()),
            _ => panic!("{flag}"),
        }
    }
    options
}

fn notes(input: crate::Input) -> Vec<String> {
    input.remarks().iter().map(ToString::to_string).collect()
}

fn terms(text: impl AsRef<[u8]>, flags: &str) -> String {
    match read(text.as_ref(), &options(flags)) {
        Ok(input) => input.terms.to_string(),
        Err(error) => {
            assert!(can_be_followed(text.as_ref(), flags, &error), "the advice does not help: {error}");
            format!("refused: {error}")
        }
    }
}

/// Whether some setting that the remedy names, if it names any, makes the input readable.
fn can_be_followed(text: &[u8], flags: &str, error: &lincomp_core::Error) -> bool {
    let choices = std::cell::RefCell::new(Vec::new());
    error.remedy().into_iter().for_each(|remedy| {
        remedy.worded(|setting| {
            let usual: &[&str] = match setting.name {
                "decimal" => &["point", "comma"],
                "field" => &["7", "3", "Q"],
                "word" => &["u16le"],
                "format" => &["list", "hex", "bits"],
                "width" => &["64"],
                // The program leaves these out of its advice to `read`.
                "mod" | "packets" => &[],
                _ => &["1", "2"],
            };
            let values =
                if usual.is_empty() { Vec::new() } else { setting.value.map_or(usual.to_vec(), |value| vec![value]) };
            choices.borrow_mut().extend(values.iter().map(|value| format!("{flags} {}={value}", setting.name)));
            String::new()
        });
    });
    let choices = choices.into_inner();
    choices.is_empty() || choices.iter().any(|flags| read(text, &options(flags)).is_ok())
}

#[test]
fn ordinary_lists_and_tables_give_the_same_terms() {
    for text in [
        "3 -1 2027 8",
        "\u{1b}[0m\u{1b}[1;32m%1 = \u{1b}[0m[3, -1, 2027, 8]\u{1b}[0m\n",
        "3,-1,2027,8,",
        "3, \u{2212}1,\u{a0}2027, 8, \u{2026}",
        "a = [3, -1, 2027, 8];",
        "%1 = [3, -1, 2027, 8]~",
        "Out[7]= {3, -1, 2027, 8} (* done *)",
        "x <- c(3, -1, 2027L, 8)",
        "A000001: 3, -1, 2027, 8.",
        "np.array([   3.,   -1., 2027.,    8.], dtype=float32)",
        "[np.int64(3), np.int64(-1), Fraction(4054, 2), 8]",
        "ans =\n\n   3  -1  2027  8\n",
        "[3; -1; 2027; 8]'",
        "[\n \"3\",\n \"-1\",\n \"2027\",\n \"8\"\n]",
        "{\"terms\": [3, -1, 2027, 8]}",
        "// five\nint a[4] = {3, -1, /* big */ 2027, 0x8};",
        "4\n3 -1\n2027 8\n",
        "3\r-1\r\"2,027\"\r8\r",
        "3\n-1\n2\u{202f}027\n8\n",
        "value\n3\n-1\n2027\n8",
        "-2 3\n-1\t-1\n0 2027 # note\n1 8\n",
        "Title\n\nn;a(n)\n1;3,0\n;\n2;-1\n3;2.027,00\n4;8\n",
        "sep=;\nn;a\n1;3\n2;-1\n3;2 027\n4;8\n",
        ",n,value\n0,1,3\n1,2,-1\n2,3,2027\n3,4,8\n",
        ",0\n0,3\n1,-1\n2,2027\n3,8\n",
        "name,value\nab,3\ncd,-1\nef,\"2,027\"\ngh,8\n",
        "n,value,\n1,3,\n2,-1,\n3,2027,\n4,8,\n5,,\n",
        "n\tvalue\n1\t3\n2\t-1\n3\t2027\n4\t8\n",
        "value,n\n3,1\n-1,2\n2027,3\n8,4\n",
        "# a note, with a comma\nA000001\n3\n-1\n2027\n8\n",
        "1, 3\n2, -1\n3, 2027\n4, 8\n",
    ] {
        assert_eq!(terms(text, ""), "3,-1,2027,8", "{text:?}");
        let mark = if text.is_ascii() { "" } else { "\u{feff}" };
        let utf16: Vec<u8> =
            format!("{mark}{text}").replace('\n', "\r\n").encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(terms(utf16, ""), "3,-1,2027,8", "{text:?} in UTF-16");
    }
}

#[test]
fn decimal_marks_are_read_where_they_can_be_told() {
    for (text, flags) in [
        ("1\n0,5\n0,25\n", ""),
        ("1; 0,5; 0,25", ""),
        ("n,a\n1,1\n2,\"0,5\"\n3,\"0,25\"", ""),
        ("1,0\n0,5\n0,25", "decimal=comma"),
        ("1 0,5 0,25", "decimal=comma"),
        ("1 .5 25e-2", ""),
    ] {
        assert_eq!(terms(text, flags), "1,1/2,1/4", "{text:?}");
    }
    assert_eq!(terms("1, 1,000, 1,000,000", "decimal=point"), "1,1000,1000000");
    assert_eq!(terms("n;a\n1;1.000\n2;2.000\n", "decimal=comma"), "1000,2000");
}

#[test]
fn doubtful_input_is_refused_with_its_cause() {
    for (text, flags, cause) in [
        ("1, 1,000, 1,000,000", "", "--decimal"),
        ("1\n1,000\n2,000\n", "", "--decimal"),
        ("n;a\n1;1.000\n2;2.000\n", "", "--decimal"),
        ("n\ta\n1\t1,000\n2\t2,000\n", "", "--decimal"),
        ("n,a\n1,5\n2,1,000\n3,7\n", "", "more cells"),
        ("n,a\n1,l3\n2,5\n3,7\n", "", "line 2, column 2"),
        ("n,a\n1,3\n2,\n3,7\n", "", "empty"),
        ("value\nNaN\n5\n7\n", "", "NaN"),
        ("l3\n5\n7\n", "", "l3"),
        ("value\nabout 3\n5\n7\n", "", "not a number"),
        ("3\n#DIV/0!\n7\n", "", "#DIV/0!"),
        ("value\n3\n#N/A\n7\n", "", "#N/A"),
        ("n,a\n#REF!,3\n2,5\n3,7\n4,9\n", "", "#REF!"),
        ("n,a\n1,\n2,\n3,\n", "", "no terms"),
        ("[[1, 3], [4, 5]]", "", "--column"),
        ("[1, 2, 3", "", "cut short"),
        ("[1, 2] 3 5", "", "more terms follow"),
        ("range(1, 10)", "", "range"),
        ("1, 2,\n3, x\u{7}", "", "line 2, column 4: term 4: \"x\\u{7}\""),
        ("0101 ... 0011", "format=bits", "gap"),
        ("ff 4 0e", "format=hex", "odd"),
        ("1 2 300", "format=decimal-bytes", "not a byte"),
        ("0000000 48ff c00e\n0000004\n", "", "hexdump -C"),
        ("00000000: 64636261  abcd\n", "", "text column"),
        ("00000000: ff48  .H\n00000010: 0ec0  ..\n", "", "offset"),
        ("PK\u{3}\u{4}", "", "workbook"),
        ("1 2 3", "step=0", "--step"),
    ] {
        assert!(terms(text, flags).contains(cause), "{text:?} gave {}", terms(text, flags));
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let dump = "00000000  00 00  |..|\n*\nffffffffffff0\n";
    for text in [
        "1, 1e100001".into(),
        "[".repeat(40),
        format!("1, {}", "7".repeat(lincomp_core::limits::DIGITS + 1)),
        dump.into(),
    ] {
        assert_eq!(read(text.as_bytes(), &Options::default()).unwrap_err().kind(), ErrorKind::Limit);
    }
}

fn writings(bytes: &[u8]) -> Vec<(Vec<u8>, &'static str)> {
    let each =
        |write: &dyn Fn(&u8) -> String, separator: &str| bytes.iter().map(write).collect::<Vec<_>>().join(separator);
    let shown = |line: &[u8]| {
        line.iter().map(|&byte| if (32..127).contains(&byte) { char::from(byte) } else { '.' }).collect::<String>()
    };
    let dump = |line: &dyn Fn(usize, Vec<String>, String) -> String| -> String {
        let hex = |line: &[u8]| line.iter().map(|byte| format!("{byte:02x}")).collect();
        bytes.chunks(16).enumerate().map(|(row, bytes)| line(16 * row, hex(bytes), shown(bytes))).collect()
    };
    let bits = each(&|byte| format!("{byte:08b}"), "");
    let texts = [
        (bits.clone(), ""),
        (each(&|byte| format!("{byte:08b}"), " "), ""),
        (each(&|byte| format!("{byte:#010b}"), ",\r\n"), ""),
        (bits.chars().flat_map(|bit| [bit, ',']).collect(), ""),
        (bits.chars().map(|bit| if bit == '1' { "-1 " } else { "+1 " }).collect(), "field=2"),
        (each(&|byte| format!("{byte:02x}"), ""), ""),
        (each(&|byte| format!("{byte:02X}"), ":"), ""),
        (format!("uint8_t t[] = {{{}}};", each(&|byte| format!("{byte:#x}"), ", ")), ""),
        (each(&|byte| byte.to_string(), " "), "format=decimal-bytes"),
        (
            dump(&|offset, hex, shown| {
                format!(
                    "{offset:08x}: {:39}  {shown}\n",
                    hex.chunks(2).map(|pair| pair.concat()).collect::<Vec<_>>().join(" ")
                )
            }),
            "",
        ),
        (
            dump(&|offset, hex, shown| format!("{offset:08x}  {:48}  |{shown}|\n", hex.join(" ")))
                + &format!("{:08x}\n", bytes.len()),
            "",
        ),
    ];
    let raw = [(bytes.to_vec(), ""), (bits.bytes().map(|bit| bit & 1).collect(), "")];
    texts.into_iter().map(|(text, flags)| (text.into_bytes(), flags)).chain(raw).collect()
}

#[test]
fn bits_survive_every_writing_and_selection_across_chunks() {
    let mut random = Random::new(1);
    for len in [37, 9000, 70_000] {
        let bytes: Vec<u8> = (0..len).map(|_| random.word() as u8).collect();
        let bits = Sequence::from_bytes(&bytes, BitOrder::Msb);
        for (number, (written, flags)) in writings(&bytes).into_iter().enumerate() {
            assert!(
                terms(&written, flags) == bits.to_string(),
                "writing {number} of {len}: {:.200}",
                terms(&written, flags)
            );
            let (skip, step, take) = (random.below(4 * len), 1 + random.size(5), 40 + random.size(4 * len));
            let flags = format!("{flags} skip={skip} step={step} take={take}");
            let mut streamed = Sequence::from_bits([]);
            stream(written.as_slice(), &options(&flags), |block| streamed.append(&block)).unwrap();
            assert!(streamed == bits.decimated(skip, step).slice(0..take), "writing {number} of {len} with {flags}");
        }
    }
}

#[test]
fn numbers_survive_lists_and_tables_across_chunks() {
    let mut random = Random::new(2);
    let number = |_| ((u128::from(random.word()) << 64 | u128::from(random.word())) as i128) >> random.below(127);
    let numbers: Vec<i128> = (0..9000).map(number).collect();
    let written = |write: &dyn Fn((usize, &i128)) -> String| numbers.iter().enumerate().map(write).collect::<String>();
    for field in ["Q", "1e9+7", "2^127-1", "2"] {
        let expected = Sequence::new(&field.parse::<Field>().unwrap(), numbers.iter().copied()).unwrap().to_string();
        for text in [
            written(&|(_, number)| format!("{number}\n")),
            format!("[{}]", written(&|(_, number)| format!("{number}, "))),
            format!("9000\n{}", written(&|(_, number)| format!("{number} "))),
            written(&|(index, number)| format!("{index} {number}\r\n")),
            format!("n,a\n{}", written(&|(index, number)| format!("{index},\"{number}\"\n"))),
        ] {
            assert!(terms(&text, &format!("field={field}")) == expected, "{:.60} over {field}", text);
        }
    }
}

#[test]
fn words_and_repeats_and_indices() {
    assert_eq!(terms([1, 2, 0xff, 0xfe], "word=u16be field=Q"), "258,65534");
    assert_eq!(terms([0x80, 0xff, 3], "field=2^8"), "128,255,3");
    assert_eq!(terms("0x1234, 0x5678", ""), "4660,22136");
    assert_eq!(terms("00000000  01 02  |..|\n*\n00000006  07  |.|\n00000007\n", "field=256"), "1,2,1,2,1,2,7");
    assert_eq!(read("5 1\n6 2\n7 4\n8 8\n".as_bytes(), &options("skip=2")).unwrap().first_index, 7);
}

#[test]
fn take_stops_an_endless_source() {
    for byte in [b'1', 0, 0xc3, b'f'] {
        assert_eq!(read(std::io::repeat(byte), &options("take=1000000")).unwrap().terms.len(), 1_000_000);
    }
}
