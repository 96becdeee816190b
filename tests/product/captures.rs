//! Captures of every shape, made by the benchmark's own scramblers from a fixed seed.

use crate::shell;

#[test]
fn each_kind_of_capture_is_undone_and_plain_bits_are_not() {
    let ran = shell(concat!("python3 '", env!("CARGO_MANIFEST_DIR"), "/bench/captures.py' lincomp 4 1"));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert_eq!(ran.out.lines().filter(|line| line.ends_with(": 4 of 4 undone")).count(), 9, "{}", ran.out);
    assert_eq!(ran.out.lines().filter(|line| line.ends_with(": 0 of 4 found")).count(), 10, "{}", ran.out);
}

#[test]
fn a_packet_that_is_not_whole_bytes_is_written_with_its_count_of_bits() {
    let ran = shell(
        "printf '{27}2dd4ffe0\\n{24}2dd4fe\\n' | lincomp descramble --standard prbs11 --packets --sync 2dd4 --to hex",
    );
    assert_eq!(ran.out, "{11}0000\n01\n");
    assert_eq!(shell("echo 2dd4ff | lincomp descramble --standard prbs11 --packets --to bytes").status, 2);
    assert!(shell("echo 2dd4ff | lincomp descramble --standard prbs11 --sync 1234").err.contains("nowhere"));
}

#[test]
fn a_mask_on_words_is_not_taken_into_the_register() {
    // With each of these seeds, a longer register that makes some or all of the mask is as brief a description.
    for seed in [10304u32, 3161412782, 3161412789, 3161412832] {
        let script =
            format!("import captures, random; print(captures.fault('lincomp', captures.words(random.Random({seed}))))");
        let ran = shell(&format!("PYTHONPATH='{}/bench' python3 -B -c \"{script}\"", env!("CARGO_MANIFEST_DIR")));
        assert_eq!(ran.out, "None\n", "{seed}: {}", ran.err);
    }
}
