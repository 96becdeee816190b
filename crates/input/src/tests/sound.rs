//! WAV files and signed durations.

use crate::{Options, read_capture};
use hound::{SampleFormat, WavSpec, WavWriter};
use lincomp_core::testing::Random;
use lincomp_core::{Result, Sequence};

fn wav(channels: u16, samples: &[f32]) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    let spec = WavSpec { channels, sample_rate: 48_000, bits_per_sample: 32, sample_format: SampleFormat::Float };
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

fn read(file: &[u8], options: &Options) -> Result<String> {
    Ok(read_capture(file, options)?.terms.to_string())
}

/// A burst in louder noise, off tune, and with a clock that drifts. It gives the samples, and the middle of the burst.
fn recording(random: &mut Random, period: f64) -> (Vec<f32>, String) {
    let bits: Vec<bool> = (0..1500).map(|_| random.below(2) == 1).collect();
    let mut noise = |size: f32| size * (random.below(2001) as f32 / 1000.0 - 1.0);
    let mut samples: Vec<_> = (0..20_000).map(|_| noise(3.0)).collect();
    let places = (0..).map(|time| f64::from(time) / period).map(|place| (place + 3e-7 * place * place) as usize);
    samples.extend(places.map_while(|place| bits.get(place)).map(|&bit| if bit { 1.3 } else { -0.7 } + noise(0.4)));
    samples.extend((0..20_000).map(|_| noise(3.0)));
    (samples, Sequence::from_bits(bits[100..1400].iter().copied()).to_string())
}

#[test]
fn a_burst_is_sliced_at_any_rate() {
    let mut random = Random::new(30);
    for period in [2.7, 4.0, 5.0, 9.6, 20.0, 40.0, 160.0] {
        let (samples, bits) = recording(&mut random, period);
        let file = wav(1, &samples);
        assert!(read(&file, &Options::default()).unwrap().contains(&bits), "{period}");
        let given = Options { baud: Some(48_000.0 / period), ..Options::default() };
        assert!(read(&file, &given).unwrap().contains(&bits), "{period}");
    }
}

#[test]
fn a_channel_is_chosen_unless_the_others_add_nothing() {
    let (samples, bits) = recording(&mut Random::new(31), 5.0);
    let stereo =
        |first: fn(f32) -> f32| wav(2, &samples.iter().flat_map(|&sample| [first(sample), sample]).collect::<Vec<_>>());
    assert!(read(&stereo(|sample| sample), &Options::default()).unwrap().contains(&bits));
    let error = read(&stereo(f32::cos), &Options::default()).unwrap_err().to_string();
    assert!(error.contains("--column") && error.contains("demodulated"), "{error}");
    let second = Options { column: Some("2".into()), ..Options::default() };
    assert!(read(&stereo(f32::cos), &second).unwrap().contains(&bits));
}

#[test]
fn a_faulty_wav_file_says_what_is_wrong() {
    let whole = wav(1, &recording(&mut Random::new(32), 5.0).0);
    let mut compressed = whole.clone();
    compressed[20..22].copy_from_slice(&[0x55, 0]);
    let tone: Vec<_> = (0..20_000).map(|time| (time as f32 / 3.0).sin()).collect();
    for (file, words) in [
        (whole[..whole.len() / 2].to_vec(), "cut short"),
        (whole[..30].to_vec(), "cut short"),
        (compressed, "compressed"),
        (wav(1, &[]), "empty"),
        (wav(1, &[0.5, f32::NAN]), "not a number"),
        (wav(1, &tone), "demodulated"),
    ] {
        let error = read(&file, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn signed_durations_keep_their_clock_after_noise() {
    let mut random = Random::new(33);
    let runs: Vec<_> = (0..400).map(|_| 1 + random.below(3)).collect();
    let noise: Vec<_> = (0..3000).map(|_| 20 + random.size(900)).collect();
    let times = noise.into_iter().chain(runs.iter().map(|run| 416 * run + random.below(80) - 40));
    let listed: Vec<_> = times.zip(["", "-"].into_iter().cycle()).map(|(time, sign)| format!("{sign}{time}")).collect();
    let bits = runs.iter().enumerate().flat_map(|(number, &run)| vec![number % 2 == 0; run]);
    let bits = Sequence::from_bits(bits).to_string();
    let lines: String = listed.chunks(512).map(|line| format!("RAW_Data: {}\n", line.join(" "))).collect();
    for text in [listed.join(", "), format!("Filetype: Flipper SubGhz RAW File\nProtocol: RAW\n{lines}")] {
        assert!(read(text.as_bytes(), &Options::default()).unwrap().ends_with(&bits));
    }
}

#[test]
fn samples_may_fill_only_part_of_their_bytes() {
    let (samples, bits) = recording(&mut Random::new(33), 5.0);
    for (depth, bytes) in [(12u16, 2u16), (20, 3)] {
        let sample = |&level: &f32| {
            let word = ((level * 5e8) as i32) >> (32 - depth) << (32 - depth);
            word.to_le_bytes()[4 - usize::from(bytes)..].to_vec()
        };
        let data: Vec<u8> = samples.iter().flat_map(sample).collect();
        let words = [1, 1, 48_000, 0, 0, 0, bytes, depth].map(u16::to_le_bytes).concat();
        let [riff, size] = [data.len() + 36, data.len()].map(|len| (len as u32).to_le_bytes());
        let file = [&b"RIFF"[..], &riff, b"WAVEfmt \x10\0\0\0", &words, b"data", &size, &data].concat();
        assert!(read(&file, &Options::default()).unwrap().contains(&bits), "{depth}");
    }
}
