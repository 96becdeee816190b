//! The program's conduct: statuses, messages, pipes and files.

use crate::{shell, shell_in};

pub fn printed(line: &str) -> String {
    let ran = shell(line);
    assert_eq!(ran.status, 0, "{line}: {}", ran.err);
    ran.out
}

#[test]
fn bad_requests_get_status_two_and_the_cause() {
    for (arguments, cause) in [
        ("find --terms 0101 --only complexity,nope", "the keys are"),
        ("find --terms 0101 --threads 0", "--threads"),
        ("find --terms 0101 --take -1", "negative"),
        ("find ed54", "--terms"),
        ("checksum /dev/null", "no terms were read"),
        ("checksum 01030000000ac5cd 010300010001d5ca 010600010003980b --complete 0103000000ff", "zeros in place"),
        ("find .", "directory"),
        ("describe --connection 193", "0xc1"),
        ("describe --connection 11000001", "0b11000001"),
        ("describe --connection 7x+6", "exponent"),
        ("describe --connection 0xB400", "--connection 0x16801"),
        ("describe telecommands", "ccsds-tc"),
        ("describe zigzag", "the standards are"),
        ("find 1 2 --field 2^32", "not the integers modulo"),
        ("find 1 2 --modulus 1e9+7", "--field 1000000007"),
        ("ideal 1 2 --emit macaulay2 --field 2^89-1", "--emit sage"),
        ("ideal 1 2 --emit macaulay2 --field 2147483647^2 --modulus x^2+1", "--emit sage"),
        ("predict 1 2 4 8 16 --at 1e18", "too large"),
        ("generate rueppel -n 8 -o nowhere/file", "folder does not exist"),
        ("ideal --terms 1,2,4 --nonzero-at 0,0", "(0, 0)"),
        ("ideal --terms 1,2,4 --nonzero-at 1", "two numbers"),
        ("ideal --form x^2", "positive exponent"),
        ("ideal --terms 000000000000001 --all", "--limit"),
        ("ideal /dev/urandom --take 1e6 --trace", "--max-size"),
        ("ideal /dev/urandom --take 1e6 --groebner", "--max-size"),
        ("rueppel -n 1", "at least 2"),
        ("generate rueppel -n 12 --to bytes", "whole bytes"),
        ("generate perfect --field Q -n 5", "finite"),
        ("generate lfsr --standard prbs32 -n 8", "nearest is prbs"),
        ("generate lfsr --standard prbs7 --state 101 -n 8", "length is 7"),
        ("generate lfsr --connection x^3+x --state 101 -n 8", "constant term"),
        ("describe --minimal x^2+1 --field Q", "finite"),
        ("predict --terms 5,1,2,4,8,16 --at -1", "backwards"),
        ("test planes /dev/urandom --take 100", "--word"),
        ("test jumps --terms 0101", "needs 64 bits"),
        ("test nist --terms 0101 --alpha nan", "--alpha"),
        ("profile --terms 0101 --plot a.png", "SVG"),
    ] {
        let ran = shell(&format!("lincomp {arguments}"));
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
    assert!(shell("LINCOMP_BACKEND=sse lincomp --version").err.contains("portable, avx2 or avx512"));
    assert!(printed("LINCOMP_BACKEND=portable lincomp --version").contains("portable"));
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_memory_cap_input_past_a_limit_is_refused() {
    for (line, cause) in [
        ("lincomp find /dev/urandom", "not enough memory"),
        ("yes 12345 | lincomp find", "not enough memory"),
        ("lincomp find /dev/urandom --take 2^41", "limit"),
        ("lincomp rueppel -n 2^39", "not enough memory"),
        ("yes 7 | tr -d '\\n' | lincomp find --format list", "limit"),
        ("(echo n,a; echo 1,1; echo 2,1; yes 7 | tr -d '\\n') | lincomp find", "limit"),
        ("yes [ | lincomp find", "limit"),
        ("head -c 50000000 /dev/zero | gzip > z; for n in $(seq 400); do cat z; done | lincomp find", "unpacking"),
        ("lincomp find --terms 1,2 --field 2^9689-1", "limit"),
        ("lincomp find --terms 1,2 --field 2^2000 --modulus x^2000+1", "limit"),
        ("lincomp describe --minimal x^99999999999+1", "limit"),
        ("lincomp describe --minimal x^999999+1", "limit"),
        ("lincomp describe --minimal '(x+1)^999'", "limit"),
        ("lincomp ideal --form x^-99999999", "limit"),
    ] {
        let ran = shell(&format!("ulimit -v 400000; export RAYON_NUM_THREADS=2; {line}"));
        assert!(ran.status == 2 && ran.err.contains(cause), "{line}: {}", ran.err);
    }
}

#[test]
fn pipes_may_be_endless_or_closed() {
    assert_eq!(
        printed(
            "lincomp generate lfsr --standard prbs9 -n 1e15 | lincomp find --take 1e6 --only complexity,connection_hex"
        ),
        "9\n0x221\n"
    );
    let ran = shell("(lincomp generate rueppel -n 1e15; echo $? >&2) | head -c 4");
    assert_eq!((ran.out.as_str(), ran.err.as_str()), ("1101", "0\n"));
}

#[test]
fn a_failed_run_leaves_its_output_file_even_when_that_is_the_input() {
    let script = "printf 'b72d62ac' > f; lincomp descramble f --standard ccsds --to hex -o f; cat f
        printf '0101 0101 0102' > f; lincomp descramble f --format bits --standard ccsds -o f; echo $?; cat f; echo; ls -A";
    assert_eq!(printed(script), "48656c6c\n2\n0101 0101 0102\nf\n");
}

#[test]
fn the_commands_that_identify_prints_regenerate_and_remove_the_stream() {
    let script = "lincomp generate lfsr --standard sata --invert -n 800 --to hex > FILE
        lincomp identify FILE | tail -2 > commands; sh commands; cat FILE";
    let out = printed(script);
    let lines: Vec<_> = out.lines().collect();
    assert_eq!((lines[0], lines[1]), (lines[2], "0".repeat(200).as_str()));
}

#[test]
fn text_names_a_breaking_term_and_a_better_bit_order() {
    let words = |line: &str| printed(line).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words("lincomp find --terms 1,2,4,8,16,32,65,128,256 --first-index 1").contains("a(7) = 65 breaks it"));
    assert!(
        words("lincomp generate lfsr --standard pn9 -n 800 --to hex | lincomp find").contains("try --bit-order lsb")
    );
    assert!(!words("lincomp generate perfect -n 80000 --to hex | lincomp find").contains(" it. If"));
}

#[test]
fn names_stay_text_in_plots_and_messages() {
    let svg = printed("printf 0101 > '<a>&\u{1b}.txt'; lincomp profile ./*.txt --plot p.svg > /dev/null; cat p.svg");
    assert!(svg.contains("&lt;a&gt;&amp;?.txt") && !svg.contains('\u{1b}'));
    assert!(!shell("lincomp find 'no\u{1b}[2Jfile'").err.contains('\u{1b}'));
}

#[test]
fn a_long_plot_is_small() {
    let size = printed("lincomp generate perfect -n 1e6 | lincomp profile --plot p.svg > /dev/null; wc -c < p.svg");
    assert!((1000..200_000).contains(&size.trim().parse::<usize>().unwrap()));
}

#[test]
fn answers_do_not_depend_on_threads_or_back_end() {
    let folder = tempfile::tempdir().unwrap();
    let make = "lincomp generate perfect --field 998244353 -n 20000 > terms && lincomp generate perfect --field 2^8 -n 70000 --to bytes > bits";
    assert_eq!(shell_in(folder.path(), make).status, 0);
    for command in ["find bits", "test nist bits --alpha 1e-9", "find terms --field 998244353"] {
        let mut outputs = Vec::new();
        for (backend, threads) in
            lincomp::Backend::available().into_iter().flat_map(|backend| [(backend, 1), (backend, 3)])
        {
            let ran = shell_in(
                folder.path(),
                &format!("LINCOMP_BACKEND={backend} lincomp --threads {threads} {command} --json"),
            );
            assert!(ran.status == 0 && ran.out.starts_with('{'), "{command} on {backend}: {}", ran.err);
            outputs.push(ran.out);
        }
        assert!(outputs.iter().all(|output| *output == outputs[0]), "{command}");
    }
}

#[test]
fn each_short_help_fits_a_screen() {
    let commands = "find,predict,guess,profile,ideal,rueppel,generate,generate rueppel,generate perfect,generate lfsr,describe,\
        identify,descramble,test,test nist,test jumps,test planes,completions,";
    for command in commands.split(',') {
        let help = shell(&format!("COLUMNS=80 lincomp {command} -h")).out;
        assert!((5..=35).contains(&help.lines().count()) && help.lines().all(|line| line.len() <= 80), "{help}");
    }
}

#[test]
fn a_report_fits_the_terminal_and_has_its_answer_first_and_its_doubt_once() {
    let capture = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/capture.hex");
    for (arguments, answer, doubts) in [
        ("guess 1 1 2 3 5 8", "a(n) = a(n-1) + a(n-2)", 1),
        ("guess 1 1 2 5 14 42 132 429 1430", "binomial(2*n, n)/(n + 1)", 0),
        ("find 64 96 144 216", "a(n) = 3/2*a(n-1)", 1),
        ("predict 64 96 144 216 -n 2", "a(4)  = 324", 1),
        (&format!("identify --terms \"$(cat '{capture}')\""), "usb3", 0),
    ] {
        let ran = shell(&format!("COLUMNS=60 lincomp {arguments}"));
        assert!(ran.out.lines().take(3).any(|line| line.contains(answer)), "{}", ran.out);
        // A command must stay on one line, to be copied.
        assert!(ran.out.lines().all(|line| line.len() <= 60 || line.starts_with("  lincomp ")), "{}", ran.out);
        assert_eq!((ran.out + &ran.err).matches("oubtful").count(), doubts, "{arguments}");
    }
    assert!(shell("lincomp guess 1 1 2 3 5 8 --only values").err.contains("doubtful"));
}

#[test]
fn an_approximate_rule_is_no_fault_of_its_line() {
    let ran = shell(
        "python3 -c 'print(*[(pow(6364136223846793005, n, 2**64) >> 40) for n in range(1, 25)])' | lincomp guess --each",
    );
    assert!(ran.status == 0 && ran.out.contains("approximate"), "{}{}", ran.out, ran.err);
}
