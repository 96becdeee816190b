//! Rings, several sequences and files of sequences, through the program.

use crate::shell;

#[test]
fn settings_that_cannot_work_are_refused_with_the_reason() {
    for (arguments, reason) in [
        ("find --mod 1 1 2", "from 2 up"),
        ("find --mod 10 --field 7 1 2", "only one"),
        ("find --mod 10 1 1/2", "1/2"),
        ("profile --mod 10 1 2", "needs a field"),
        ("ideal --mod 10 1 2", "needs a field"),
        ("describe --mod 10 --minimal x+1", "needs a field"),
        ("generate lfsr --mod 10 --standard prbs7 -n 8", "--mod does not apply"),
        ("find --mod 10 --together 1 2", "needs a field"),
        ("find --field 10 1 2", "--mod"),
        ("find --field 2^32 1 2", "--mod 2^32"),
        ("find --modulus 1000 1 2", "--mod 1000"),
        ("find 'Mod(1, 10), Mod(3, 10)'", "--mod 10"),
        ("find --planes 4 1 16", "16"),
        ("find --planes 65 1 16", "1 to 64"),
        ("find --planes 8 --format hex --terms a0b1", "--word"),
        ("find --column a --column b 1 2", "--together"),
        ("predict --recurrence 1,1,1 1 2", "3 terms"),
        ("predict --recurrence 1,1 --mod 10 5 8 4", "a(2) = 4"),
        ("find 1 2 ? 4", "missing"),
        ("guess --model product 1 2 ? 4", "every term"),
    ] {
        let ran = shell(&format!("lincomp {arguments}"));
        assert!(ran.status == 2 && ran.err.contains(reason), "{arguments}: {}", ran.err);
    }
}

#[test]
fn several_sequences_are_read_in_each_form_and_a_header_is_not() {
    for text in [
        "1,2,4,8\\n,,,\\n1,3,9,27",
        "[[1, 2, 4, 8],\\n [1, 3, 9, 27]]",
        "twos: 1 2 4 8\\n# so\\n\\nthrees\\t1\\t3\\t9\\t27",
    ] {
        assert_eq!(
            shell(&format!("printf '{text}' | lincomp find --together --only recurrence")).out,
            "5,-6\n",
            "{text}"
        );
    }
    assert_eq!(shell("printf '1,1,1,1\\n1,3,9,27' | lincomp find --together --only field,recurrence").out, "Q\n4,-3\n");
    assert!(shell("printf 'n,a,b\\n0,1,1\\n1,2,3' | lincomp find --together").err.contains("--column"));
}

#[test]
fn each_line_gets_its_report_in_order_and_a_bad_one_does_not_stop_the_rest() {
    let lines = "seq 3000 | sed 's/.*/s& 1,?,&/; 7!s/,?//' | gzip";
    let ran = shell(&format!("{lines} | lincomp find --each --field Q --only label,recurrence"));
    let reports: Vec<_> = ran.out.lines().collect();
    assert!(
        ran.status == 2 && reports.len() == 3000 && reports[6].starts_with("s7: error: line 7, column 6"),
        "{}",
        reports[6]
    );
    assert!((1..=3000).all(|number| number == 7 || reports[number - 1] == format!("s{number}\t{number}")));
}

#[test]
fn signed_words_are_predicted_as_signed() {
    assert_eq!(shell("lincomp predict --planes 8 --recurrence 1,1 --terms 1,-128 -n 2 --only values").out, "-127,1\n");
}

#[test]
fn a_model_that_is_named_also_takes_constant_coefficients() {
    let formula = |model| shell(&format!("lincomp guess 1 2 4 8 16 32 64 128 --model {model} --only formula")).out;
    assert_eq!([formula("polynomial"), formula("algebraic")], ["a(n) = 2*a(n-1)\n", "(2*x - 1)*A(x) + 1 = 0\n"]);
}

#[test]
fn matrices_are_read_in_each_form_and_an_index_is_not_an_entry() {
    let next = |text: &str, flags: &str| {
        shell(&format!("printf '{text}' | lincomp predict --shape 2x1 {flags} --json --only terms,values"))
    };
    let rows = |row: &dyn Fn(usize, u32, u32) -> String| {
        let pairs = [(1, 1), (2, 4), (3, 9), (4, 16), (5, 25), (6, 36), (7, 49), (8, 64)];
        pairs.into_iter().enumerate().map(|(n, (x, y))| row(n, x, y)).collect::<String>()
    };
    let indexed = "n,x,y\\n".to_string() + &rows(&|n, x, y| format!("{n},{x},{y}\\n"));
    for (text, flags) in [
        (rows(&|_, x, y| format!("{x} {y}\\n")), ""),
        ("x,y\\n".to_string() + &rows(&|_, x, y| format!("{x},{y}\\n")), ""),
        (format!("[{}]", rows(&|_, x, y| format!("[[{x}], [{y}]], "))), ""),
        (format!("[{}]", rows(&|_, x, y| format!("({x}, {y}), "))), ""),
        (format!("7 7 {} 7 7", rows(&|_, x, y| format!("{x} {y} "))), "--skip 1 --take 8"),
        (indexed.clone(), "--column x --column y"),
    ] {
        let ran = next(&text, flags);
        assert_eq!(ran.out, "{\"terms\":8,\"values\":[[[\"9\"],[\"81\"]]]}\n", "{text}: {}", ran.err);
    }
    for text in [indexed, rows(&|n, x, y| format!("{n} {x} {y}\\n"))] {
        assert!(next(&text, "").err.contains("name each entry with --column"));
    }
    assert!(next(&format!("[{}]", rows(&|n, x, y| format!("[{n}, {x}, {y}], "))), "").err.contains("has 3 entries"));
}
