//! With no option, an answer is right or says why it may not be, and nothing is lost.

use crate::program::printed;
use crate::{shell, shell_in};
use lincomp::lfsr::{Register, Standard};
use lincomp::{BitOrder, Sequence};

const CATALAN: &str = "1 1 2 5 14 42 132 429 1430 4862 16796 58786";

/// The text of a report, with no line breaks.
fn said(line: &str) -> String {
    shell(line).out.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn python(program: &str) -> String {
    format!("python3 -c 'import random, math; random.seed(1); {program}'")
}

fn keystream(standard: &str, len: u64) -> Sequence {
    Register::from(Standard::named(standard).unwrap()).generate(len).unwrap().into_sequence().unwrap()
}

#[test]
fn an_index_keeps_its_start_step_and_direction() {
    for rows in ["1905 10 2015", "2015 -10 1905"] {
        let table = format!("(echo year,a; seq {rows} | awk '{{print $1 \",\" $1 * $1}}') |");
        let text = said(&format!("{table} lincomp guess -n 2"));
        assert!(text.contains("a(n) = n^2") && text.contains("a(2035) = 4141225"), "{text}");
        assert!(
            said(&format!("{table} lincomp find")).contains("a(n) = 3*a(n-10) - 3*a(n-20) + a(n-30) for n >= 1935")
        );
        assert_eq!(printed(&format!("{table} lincomp predict --at 5 --only values")), "25\n");
        assert!(shell(&format!("{table} lincomp guess --at 2030")).err.contains("between a(2025) and a(2035)"));
    }
}

#[test]
fn an_input_is_replaced_only_by_what_gives_it_back() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| shell_in(folder.path(), line);
    let recording = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/recording.wav");
    run(&format!("cp {recording} sound; yes 1,0 | head -64 | sed '1i a,b' > table; yes 0110 | head -64 > bits"));
    for (file, flags) in
        [("table", "--column a"), ("bits", "--take 8"), ("bits", "--skip 8"), ("bits", "--sync 66"), ("sound", "")]
    {
        let before = std::fs::read(folder.path().join(file)).unwrap();
        assert_eq!(run(&format!("lincomp descramble --standard prbs7 {file} -o {file} {flags}")).status, 2, "{flags}");
        assert_eq!(std::fs::read(folder.path().join(file)).unwrap(), before);
    }
    assert_eq!(run("lincomp descramble --standard prbs7 bits -o bits").status, 0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_prediction_streams() {
    let terms = "--field 998244353 0 1 1 2 3 5 8";
    let far = printed(&format!("lincomp predict {terms} --at 3000006 --only values"));
    let last = printed(&format!("ulimit -v 400000; lincomp predict {terms} -n 3e6 --threads 1 | grep 'a(3000006)'"));
    assert_eq!(last, format!("  a(3000006)  = {far}"));
    assert!(printed(&format!("lincomp predict {terms} -n 1e10 | head -2")).ends_with("= 13\n"));
}

#[test]
fn a_far_term_has_a_value_or_a_reason() {
    for (modulus, index) in [("10007", 10010), ("1e9", 777), ("3^7", 500), ("2^64", 1024), ("998244353", 3000)] {
        let power = modulus.replace('^', "**").replace("1e9", "10**9");
        let right = printed(&python(&format!("n = {index}; print(math.comb(2 * n, n) // (n + 1) % {power})")));
        assert_eq!(printed(&format!("lincomp guess {CATALAN} --mod {modulus} --at {index} --only values")), right);
    }
    assert_eq!(printed(&format!("lincomp guess {CATALAN} --field 10007 --at 10010 --only values")), "10\n");
    let ran = shell(&format!("lincomp guess {CATALAN} --at 1e15"));
    assert!(ran.status == 1 && ran.out.contains("out of reach"), "{}", ran.out);
}

#[test]
fn an_assumed_range_is_named() {
    let java =
        "s = [42]; [s.append((s[-1] * 25214903917 + 11) % 2**48) for _ in range(20)]; print([x >> 17 for x in s[1:]])";
    assert!(said(&format!("{} | lincomp guess", python(java))).contains("taken to range from 0 to 2,147,483,647"));
}

#[test]
fn decimals_are_answered_in_decimals() {
    let terms = "1.000 1.274 1.548 1.822 2.096 2.370";
    assert!(said(&format!("lincomp guess {terms}")).contains("a(8) = 3.192"));
    assert!(said("lincomp predict --terms '2,5; 1,5; 0,5; -0,5; -1,5'").contains("a(5) = -2,5"));
    assert_eq!(printed(&format!("lincomp guess {terms} --at 8 --only values")), "399/125\n");
}

#[test]
fn a_doubted_recurrence_is_not_called_confirmed() {
    assert_eq!(printed("lincomp find 1 2 4 8 --only doubts"), "few-terms\n");
    assert!(!said("lincomp find 1 2 4 8").contains("is confirmed"));
}

#[test]
fn early_mistakes_are_named() {
    let text = said("lincomp guess 1 1 3 3 5 8 13 21 34 55 89 144 233 377 610");
    assert!(text.contains("a(2) = 2"), "{text}");
    let found = printed("lincomp guess 1 1 2 3 '?' 8 13 22 34 55 89 144 --only corrections,doubts");
    assert!(found.starts_with("[4,\"5\"],[7,\"21\"]\n") && found.contains("corrected"), "{found}");
}

#[test]
fn rounded_floats_are_not_promised_a_count() {
    for (count, need) in [(700, "at least 50 more"), (1000, "more")] {
        let floats = python(&format!("print(*(\"%.8f\" % random.random() for _ in range({count})))"));
        assert!(
            said(&format!("{floats} | lincomp guess")).contains(&format!("mt19937 needs {need} outputs")),
            "{count}"
        );
    }
}

#[test]
fn frames_that_are_alike_get_the_header_of_their_standard() {
    let key = keystream("ccsds-17", 1200).to_bytes(BitOrder::Msb).unwrap();
    let data = [&[0; 138][..], b"abcdefghijkl"].concat();
    let payload: String = data.iter().zip(key).map(|(data, key)| format!("{:02x}", data ^ key)).collect();
    for header in ["1acffc1d", "deadbeef"] {
        let capture = payload[276..].to_string() + &format!("{header}{payload}").repeat(3);
        let undo = printed(&format!("echo {capture} | lincomp identify --only undo"));
        assert!(undo.contains("--header,32,--frame-start,96"), "{undo}");
    }
}

#[test]
fn a_flip_of_polarity_is_not_surely_nrzi() {
    let key = keystream("prbs15", 4000);
    let bits = key.iter().enumerate().map(|(place, bit)| if bit.is_zero() == (place < 2000) { '0' } else { '1' });
    let capture: String = bits.collect();
    assert_eq!(printed(&format!("echo {capture} | lincomp identify --only doubts")), "polarity\n");
}

#[test]
fn a_convolutional_code_is_no_scrambler() {
    let codes =
        [("0o171, 0o133", 500, 1), ("0o171, 0o133", 5000, 1), ("0o171, 0o133", 5000, 3), ("0o35, 0o23", 3000, 1)];
    for (taps, bits, seed) in codes {
        let coded = format!(
            "random.seed({seed}); d = random.getrandbits({bits}); print(*(bin(d >> i & g).count(\"1\") % 2 for i in range({bits}) for g in ({taps})))"
        );
        assert_eq!(shell(&format!("{} | lincomp identify --only found", python(&coded))).out, "false\n", "{taps}");
    }
}

#[test]
fn an_additive_scrambler_that_is_seeded_afresh_is_not_called_self_synchronising() {
    let key = keystream("prbs23", 40_000);
    let mut random = lincomp_core::testing::Random::new(1);
    let mut bits = String::new();
    for start in (0..key.len()).step_by(2500) {
        for bit in key.part(start, 200 + random.below(1300)).iter() {
            bits.push(if bit.is_zero() == (random.below(8) == 0) { '1' } else { '0' });
        }
    }
    let undo = shell(&format!("echo {bits} | lincomp identify --only undo")).out;
    assert!(undo.contains("descramble") && !undo.contains("self-synchronising"), "{undo}");
}

#[test]
fn whole_states_with_a_wrong_one_are_not_taken_for_top_bits() {
    let states =
        "x = 12345; s = [x := (1664525 * x + 1013904223) % 2**32 for _ in range(10000)]; s[4000] ^= 256; print(*s)";
    let ran = shell(&format!("{} | lincomp guess --only model,doubts", python(states)));
    assert_eq!(ran.out, "modular\ncorrected\n");
}

#[test]
fn a_product_may_have_periodic_exponents() {
    let counts = "1 1 1 1 2 2 3 3 4 5 6 7 9 10 12 14 17 19 23 26 31 35 41 46 54 61 70 79 91 102";
    assert_eq!(printed(&format!("lincomp guess {counts} -n 2 --only model,values")), "product\n117,131\n");
}

#[test]
fn each_line_is_answered_before_the_next_comes() {
    let waiting = "echo 1 2 4 8 16 32 64; for try in $(seq 600); do [ -s answer ] && echo 1 3 9 27 81 243 && break; sleep 0.1; done";
    let answers = printed(&format!("({waiting}) | lincomp guess --each -n 1 --only values > answer; cat answer"));
    assert_eq!(answers, "128\n729\n");
}

#[test]
fn generators_are_named_only_for_what_could_be_their_outputs() {
    assert!(!said("lincomp guess 1 1 3 10 41 196 1057").contains("java"));
}

#[test]
fn a_long_name_of_a_wire_is_given_whole() {
    let name = "the_serial_output_of_the_second_transmitter_after_its_scrambler_and_the_line_driver";
    let dump =
        format!("$var wire 1 ! {name} $end $var wire 1 # other $end $enddefinitions $end #0 1! 0# #10 0! 1# #20 1! 0#");
    let ran = crate::run_in(".".as_ref(), &format!("echo '{dump}' | lincomp find"));
    assert!(ran.err.contains(name), "{}", ran.err);
}

#[test]
fn one_verdict_covers_every_test_that_suits() {
    let twister = python("import sys; sys.stdout.buffer.write(random.randbytes(200000))");
    let text = said(&format!("{twister} | lincomp test --word u32le"));
    assert!(text.starts_with("FAILED") && text.contains("nist passes") && text.contains("planes fails"), "{text}");
    let text = said(&format!("{twister} | lincomp test --take 9000"));
    assert!(text.starts_with("PASSED") && text.contains("not tested apart"), "{text}");
    let biased = python("print(*(int(random.random() < 0.4) for _ in range(20000)))");
    assert!(
        said(&format!("{biased} | lincomp test"))
            .starts_with("FAILED: these are not as in random bits: the share of ones.")
    );
    for test in ["nist", "jumps", "planes --width 1"] {
        assert!(said(&format!("{biased} | lincomp test {test}")).contains("beyond chance"), "{test}");
    }
}

#[test]
fn lines_that_span_their_space_have_the_same_verdict_over_q_as_modulo_a_prime() {
    for count in [11, 12, 40] {
        let lines = python(&format!("[print(*random.choices(range(1000), k=12)) for _ in range({count})]"));
        let verdict = |field: &str| {
            shell(&format!("{lines} | lincomp find --together --field {field} --only complexity,unique")).out
        };
        assert!(verdict("Q").starts_with(if count < 12 { "11\n" } else { "12\n" }), "{count}");
        assert_eq!(verdict("Q"), verdict("2^61-1"), "{count}");
    }
}

#[test]
fn a_clock_is_found_wherever_it_starts_in_a_long_recording() {
    for silence in [0, 600_000] {
        let recording = python(&format!(
            "import sys, wave; d = bytes([128]) * {silence} + b\"\".join(random.choices([b\"@@@@@\", bytes([192]) * 5], k=60000)); \
             w = wave.open(sys.stdout.buffer, \"wb\"); w.setparams((1, 1, 48000, len(d), \"NONE\", \"\")); w.writeframes(d); w.close()"
        ));
        let report = shell(&format!("{recording} | lincomp find")).out;
        assert!(report.replace("\n", " ").contains("9600 baud"), "{silence}: {report}");
    }
}
