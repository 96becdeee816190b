//! The ways in which programs and people write a list, a table or bytes.

use super::{options, terms};
use crate::read;

#[test]
fn a_frame_or_a_title_does_not_change_the_terms() {
    for text in [
        "L := [3, -1, 2027, 8]:",
        "l: [3, -1, 2027, 8]$",
        "FindLinearRecurrence[{3, -1, 2027, 8}]",
        "let a: Vec<i64> = vec![3, -1, 2027, 8];",
        "[]int{3, -1, 2027, 8}",
        "[3 -1 2027 8]",
        "'(3 -1 2027 8)",
        "new long[] {3L, -1L, 2027L, 8L}",
        "List(3, -1, 2027, 8)",
        "tensor([3, -1, 2027, 8], device='cuda:0')",
        "Matrix([[3], [-1], [2027], [8]])",
        "[[   3]\n [  -1]\n [2027]\n [   8]]",
        "vector(QQ, [3, -1, 2027, 8])",
        "array('q', [3, -1, 2027, 8])",
        "{\"name\": \"3 x n, #2\", \"url\": \"https://a.b/1\", \"offset\": 1, \"terms\": [3, -1, 2027, 8], \"n\": 4}",
        "4-element Vector{Int64}:\n    3\n   -1\n 2027\n    8\n",
        "1\u{d7}4 Matrix{Int64}:\n 3  -1  2027  8\n",
        "A000001 ,3,-1,2027,8,",
        "A000001 3, -1, 2027, 8",
        "my tilings;3;-1;2027;8",
        "tilings\t3\t-1\t2027\t8",
        "Tilings of a 3 X n strip\n(by hand)\n3, -1, 2027, 8",
        "Tilings of size 3\n[3, -1, 2027, 8]",
        "3, -1, 2027, 8 (list; graph; refs)",
        "```python\n[3, -1, 2027, 8]\n```",
        "```\n3\n-1\n2027\n8\n```",
        "%I A000001\n%S A000001 3,1,\n%T A000001 2027,8\n%V A000001 3,-1,\n%W A000001 2027,8\n%N A000001 1,2,3\n",
    ] {
        assert_eq!(terms(text, ""), "3,-1,2027,8", "{text:?}");
    }
    assert_eq!(terms("{\"n\": [1, 2], \"a\": [3, -1], \"b\": [5]}", "column=a"), "3,-1");
}

#[test]
fn index_marks_and_columns_give_the_first_index() {
    for (text, first) in [
        ("a(5) = 3\na(6) = -1\na(7) = 2027\na(8) = 8", 5),
        ("The next 4 terms are:\n\n  a(9)   = 3\n  a(10)  = -1\n  a(11)  = 2027\n  a(12)  = 8", 9),
        ("a[1] := 3; a[2] := -1; a[3] := 2027; a[4] := 8;", 1),
        ("x_{2}=3, x_{3}=-1, x_{4}=2027, x_{5}=8", 2),
        ("{-1: 3, 0: -1, 1: 2027, 2: 8}", -1),
        ("{\"1\": 3, \"2\": -1, \"3\": 2027, \"4\": 8}", 1),
        ("{1 -> 3, 2 -> -1, 3 -> 2027, 4 -> 8}", 1),
        ("map[1:3 2:-1 3:2027 4:8]", 1),
        ("Array\n(\n    [0] => 3\n    [1] => -1\n    [2] => 2027\n    [3] => 8\n)", 0),
        ("2001: 3\n2002: -1\n2003: 2027\n2004: 8", 2001),
        ("[1]    3   -1\n[3] 2027    8", 0),
        ("[1] 3 -1 2027 8", 0),
        ("ans =\n\n  Columns 1 through 3\n\n  3  -1  2027\n\n  Column 4\n\n  8\n", 0),
        ("%S A000001 3,-1,2027,8\n%O A000001 2,1", 2),
        ("| n | a |\n|:--|--:|\n| 1 | 3 |\n| 2 | -1 |\n| 3 | 2027 |\n| 4 | 8 |", 1),
        (" n | a\n---+---\n 1 | 3\n 2 | -1\n 3 | 2027\n 4 | 8\n(4 rows)", 1),
        ("+---+\n| a |\n+---+\n| 3 |\n| -1 |\n| 2027 |\n| 8 |\n+---+", 0),
        ("0       3\n1      -1\n2    2027\n3       8\nName: a, dtype: int64", 0),
        ("Report,\nn,value\n-,mV\n1,3\n2,-1\n3,2027\n4,8\nTotal,2037", 1),
        (",,\n,n,value\n,7,3\n,8,-1\n,9,2027\n,10,8", 7),
        ("w1,3\nw2,-1\nw3,2027\nw4,8\nSum:,2037\nMean,509.25", 0),
    ] {
        assert_eq!(terms(text, ""), "3,-1,2027,8", "{text:?}");
        assert_eq!(read(text.as_bytes(), &options("")).unwrap().first_index, first, "{text:?}");
    }
    assert_eq!(terms("2001: 12\n2002: 15\n2003: 18", ""), "12,15,18");
    assert_eq!(terms("t,a,b\ns,V,A\n0.5,3,1\n0.7,-1,1", "column=a"), "3,-1");
}

#[test]
fn the_text_may_name_its_field() {
    for text in ["GF([3, 6, 5], order=7)", "vector(GF(7), [3, 6, 5])", "[Mod(3, 7), Mod(6, 7), Mod(5, 7)]"] {
        assert_eq!(read(text.as_bytes(), &options("")).unwrap().terms.field().to_string(), "GF(7)", "{text}");
        assert_eq!(terms(text, "field=7"), "3,6,5");
        assert!(terms(text, "field=11").contains("GF(7)"));
    }
    assert!(terms("[Mod(3, 7), Mod(6, 11)]", "").contains("GF(11)"));
    assert!(terms("[Mod(3, 8), Mod(6, 8)]", "").starts_with("refused"));
}

#[test]
fn printed_bytes_are_their_bits() {
    let expected = terms("ed540a8c27", "");
    for text in [
        "unsigned char k[] = {\n  0xed, 0x54, 0x0a, 0x8c, 0x27\n};\nunsigned int k_len = 5;\n",
        "bytes([0xed, 0x54, 0x0a, 0x8c, 0x27])",
        r#"b"\xedT\n\x8c'""#,
        r"key = bytearray(b'\xedT' b'\n\x8c\'')",
        "ED-54-0A-8C-27",
        "{40}ed540a8c27",
        "codes : {40} ed 54 0a 8c 27",
        "00000000: 11101101 01010100 00001010  .T.\n00000003: 10001100 00100111           .'\n",
        "0500 : ED 54 0A   .T.\n0503 : 8C 27      .'\n",
        "\t0x0000:  ed54 0a8c\n\t0x0004:  27\n",
        "data\ned\n54\n0a\n8c\n27",
        "n,data\n1,ed\n2,54\n3,0a\n4,8c\n5,27",
        "Captured on Monday\ned 54 0a 8c 27",
    ] {
        assert_eq!(terms(text, ""), expected, "{text:?}");
    }
    assert_eq!(terms("0000: 00 01 02 03 04 05 06 07  08 ff  ..........", "field=256"), "0,1,2,3,4,5,6,7,8,255");
    assert_eq!(terms("{5}a8", ""), "1,0,1,0,1");
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    for (text, cause) in [
        ("Range[10]", "Range"),
        ("seq(1, 10, by = 2)", "seq"),
        ("-[1, 2, 3]", "not a number"),
        ("[1, 2, 3] * 2", "more terms follow"),
        ("[1, 2, 3][::-1]", "more terms follow"),
        ("[1] + [2, 3, 4]", "not a number"),
        ("a = [1, 2]\nb = [3, 4]", "more terms follow"),
        ("{\"b\": [1, 5], \"a\": [3, 4]}", "--column"),
        ("LinearRecurrence[{1, 1}, {0, 1}, 10]", "flat list"),
        ("1, (5), 3", "more terms follow"),
        ("[1, (5), 3]", "flat list"),
        ("{0xff, 0x48, 0x0e", "cut short"),
        ("a(1) = 2\na(2) = 5\na(4) = 7", "where 3 should be"),
        ("a(1) = 2\nb(2) = 5", "one sequence"),
        ("[1] 2 5 2\n[5] 12 23", "where 4 should be"),
        ("%S A000001 1,2\n%S A000002 3,4", "several"),
        ("NaN,1,2,3", "NaN"),
        ("O,1,1,2,3", "\"O\""),
        ("run 3, 1, 4, 1", "run"),
        ("12x, 20\n30, 40, 50", "12x"),
        ("ed 54 8a zz\n8c 6a 87", "ed"),
        ("1,2,####,4", "not a number"),
        ("1;2;#WERT!;4", "#WERT!"),
        ("1\n2\n#\u{a1}VALOR!\n4", "VALOR"),
        ("1,2,#CONNECT,4", "#CONNECT"),
        ("value\nErr:502\n2\n4", "Err:502"),
        ("date,a\n2024-01-01,NaN\n2024-02-01,2\n2024-03-01,4", "NaN"),
        ("date,a\n2024-01-01,pending\n2024-02-01,2\n2024-03-01,4", "pending"),
        ("date,a\n2024-01-01,\n2024-02-01,2\n2024-03-01,4", "empty"),
        ("name,a\nann,#N/A\nbob,2\ncy,4", "#N/A"),
        ("w,a\nw1,1\nw2,2\nSubtotal,3\nw3,4", "total"),
        ("{40}ed54", "40 bits"),
        ("{8}ed\n{8}54", "several rows"),
        (r"b'\xed\q'", "escape"),
        (r"b'\xed", "cut short"),
    ] {
        let outcome = terms(text, "");
        assert!(outcome.starts_with("refused") && outcome.contains(cause), "{text:?} gave {outcome}");
    }
}

#[test]
fn what_is_passed_over_gets_a_note() {
    let notes = |text: &str| read(text.as_bytes(), &options("field=Q")).map(super::notes).unwrap().join("\n");
    for (text, said) in [
        ("a\n1\n2\n\n8\n", "line 4"),
        ("a\n1\n2\n\"\"\n8\n", "line 4"),
        ("5\n2\n\n8\n", "line 3"),
        ("5\n2\n####\n8\n", "line 3"),
        ("name,a\nab,1\n,\ncd,8\n", "line 3"),
        ("1\n0\n", "count"),
        ("FindRecurrence([1, 2, 3])", "FindRecurrence"),
        ("[1, 2, 3].cumsum()", "cumsum"),
        ("x,1,2,3", "\"x\""),
        ("w,a\nw1,1\nw2,2\nTotal,3", "Total"),
    ] {
        assert!(notes(text).contains(said), "{text:?} gave {}", notes(text));
    }
    for text in
        ["np.array([1, 2, 3], dtype=int64)", "5\n2\n8\n\n\n", "n,a\n1,5\n\n2,7\n", "{\"name\": \"a\", \"b\": [1, 2]}"]
    {
        assert_eq!(notes(text), "", "{text:?}");
    }
    let late_gap = format!("{}\n7\n", "12\n".repeat(30_000));
    assert!(notes(&late_gap).contains("line 30001"));
}

#[test]
fn pairs_records_series_and_tex_give_the_terms_and_their_index() {
    for (text, flags, first_index) in [
        ("{{1, 3}, {2, -1}, {3, 2027}, {4, 8}}", "", 1),
        ("Out[3]= {{1, 3}, {2, -1},\n {3, 2027}, {4, 8}}", "", 1),
        ("a = [(0, 3), (1, -1), (2, np.int64(2027)), (3, Fraction(16, 2)), ...]", "", 0),
        ("(5, 3), (6, -1), (7, 2027), (8, 8)", "", 5),
        ("array([[   1,    3],\n [   2,   -1],\n [   3, 2027],\n [   4,    8]], dtype=int64)", "", 1),
        ("[[   1    3]\n [   2   -1]\n [   3 2027]\n [   4    8]]", "", 1),
        ("%4 = [1, 3; 2, -1; 3, 2027; 4, 8]", "", 1),
        ("[[\"n\", \"a\"], [1, 3], [2, -1], [3, 2027], [4, 8]]", "", 1),
        ("[{n: 1, a: 3}, {a: -1, n: 2}, {n: 3, a: '2027'}, {n: 4, a: 8}]", "", 1),
        ("[{\"a\": 3}, {\"a\": -1}, {\"a\": 2027}, {\"a\": 8}]", "", 0),
        ("{\"n\": 1, \"a\": 3}\n{\"n\": 2, \"a\": -1}\n{\"n\": 3, \"a\": 2027}\n{\"n\": 4, \"a\": 8}", "", 1),
        (
            "{\"rows\": [{\"a\": 3, \"b\": 1}, {\"a\": -1, \"b\": 1}, {\"a\": 2027, \"b\": 0}, {\"a\": 8, \"b\": 5}]}",
            "column=a",
            0,
        ),
        ("{\"n\": [2, 3, 4, 5], \"a\": [3, -1, 2027, 8], \"shape\": [4]}", "column=a", 2),
        ("{\"run\": {\"a\": [3, -1, 2027, 8], \"b\": [1]}}", "column=a", 0),
        ("{\"results\": [{\"number\": 1, \"data\": \"3,-1,2027,8\", \"offset\": \"-2,3\"}]}", "", -2),
        ("(%o12) [3, -1, 2027, 8]", "", 0),
        ("Out[3]: [3, -1, 2027, 8]", "", 0),
        ("$$3, -1, 2\\,027, \\frac{16}{2}, \\cdots$$", "", 0),
        ("\\( \\{3,\\ -1,\\ 2{,}027,\\ 8, \\dots\\} \\)", "", 0),
        ("$3$, $-1$, $2027$, $8$.", "", 0),
        ("%1 = 3 - x + 2027*x^2 + 8*x^3 + O(x^4)", "", 0),
        ("3/q - 1 + 4054*q/2 + 8*q**2 + O(q**3)", "", -1),
        ("Out[1]= 3 - z + 2027 z^2 + (16 z^3)/2 + O[z]^4", "", 0),
        ("(%o2)/T/ 3 - x + 2027*x^2\n + 8*x^3 + ...", "", 0),
        ("$3 - x + 2027x^{2} + \\frac{16x^3}{2} + \\mathcal{O}(x^4)$", "", 0),
    ] {
        assert_eq!(terms(text, flags), "3,-1,2027,8", "{text}");
        assert_eq!(read(text.as_bytes(), &options(flags)).unwrap().first_index, first_index, "{text}");
    }
    assert_eq!(terms("x^2 - x^4/2 + O(x^6)", ""), "0,0,1,0,-1/2,0");
    let pairs: Vec<_> = (0..20_000).map(|n| format!("[{n}, {}]", n * n)).collect();
    assert_eq!(terms(format!("[{}]", pairs.join(", ")), "skip=19999"), "399960001");
}

#[test]
fn what_only_resembles_terms_is_refused() {
    for (text, cause) in [
        ("[int(2.7), int(5.4)]", "call"),
        ("[floor(2), floor(4)]", "call"),
        ("[interpolate(2), 4]", "call"),
        ("mod(7, 3), mod(8, 3)", "call"),
        ("np.cumsum([1, 2, 3, 4, 5])", "cumsum"),
        ("list(reversed([1, 2, 3, 4, 5]))", "reversed"),
        ("Vecrev([1, 2, 3, 4, 5])", "Vecrev"),
        ("1, 2, 2^2, 2^3", "power"),
        ("1 + 2*x + 4*x^2", "O(x^9)"),
        ("1 + x^5 + O(x^3)", "unknown"),
        ("1 + x + 0.333333333333333*x^2 + O(x^3)", "rounded"),
        ("[(0, 1), (1, 4), (3, 9), (4, 7), (5, 1)]", "consecutive"),
        ("[(0, 1), (1, 4), (2, 9), (3,", "cut short"),
        ("[{\"number\": 1, \"data\": \"1,2\"}, {\"number\": 2, \"data\": \"1,3\"}]", "several"),
        ("1.59432e+06, 2", "rounded"),
        ("1.00000000e+09, 2", "rounded"),
        ("7 20\n1 1 2 3 5 8 13", "first line"),
    ] {
        assert!(terms(text, "").contains(cause), "{text} gave {}", terms(text, ""));
    }
    assert_eq!(terms("2.5e6 1.594323e+06 1.29140163e+08", ""), "2500000,1594323,129140163");
}
