//! Outputs that are written as letters, words or tokens: how they are read as numbers, and written again.

use super::text::Text;
use super::{Collector, Format, Options, Unknowns};
use lincomp_core::{Element, Rational, Result, UBig, invalid, quoted};

const DIGITS: &str = "0123456789abcdefghijklmnopqrstuvwxyz";
/// What may stand between outputs, unless the alphabet has it.
const SEPARATORS: &str = ",;[](){}\"'";
/// Fewer than this many of two words are more likely a mistake than the throws of a coin.
const FEWEST_THROWS: usize = 8;
/// Tokens of one length that hold no more bits than this were cut short, and are not a fraction's every digit.
const CUT_TOKEN_BITS: f64 = 48.0;
/// A longer token is a stream of outputs.
const LONGEST_TOKEN: usize = 1 << 10;

/// How a term was written, where that was not as a number in decimal.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    /// The words for 0 and 1.
    Words([String; 2]),
    /// A number of `count` digits, the highest first. The base is the size of the alphabet.
    Digits {
        /// The digits, from 0 up.
        alphabet: Vec<char>,
        /// The digits in each term.
        count: usize,
        /// Whether they are a number in hex or decimal, and not letters that were each drawn.
        is_number: bool,
        /// Whether zeros at the start are written, if the input shows that.
        is_padded: Option<bool>,
    },
    /// The digits after the point of a double in this base, as JavaScript prints them.
    Fraction(u32),
}

impl Spelling {
    /// The spelling of numbers in a radix, from the numbers as they were written.
    pub(crate) fn of_numbers<'a>(radix: usize, words: impl Iterator<Item = &'a str> + Clone) -> Self {
        let count = words.clone().map(str::len).max().unwrap_or(0);
        let is_upper = words.clone().any(|word| word.contains(|c: char| c.is_ascii_uppercase()));
        let shows = |word: &str| (word.len() < count || word.starts_with('0')).then_some(word.len() == count);
        let alphabet = DIGITS[..radix].chars().map(|c| if is_upper { c.to_ascii_uppercase() } else { c }).collect();
        Self::Digits { alphabet, count, is_number: true, is_padded: words.filter(|word| *word != "?").find_map(shows) }
    }

    /// A term as the input would have it, if it can be written so. `pads` says whether zeros at the start are written, where
    /// the input does not show that.
    pub fn written(&self, term: &Element, pads: bool) -> Option<String> {
        match self {
            Self::Words(words) => words.get(usize::try_from(term.to_i128()?).ok()?).cloned(),
            Self::Digits { alphabet, count, is_padded, .. } => {
                let mut rest = UBig::try_from(term.0.numerator().clone()).ok().filter(|_| term.is_integer())?;
                let mut digits = Vec::new();
                while digits.is_empty() || !rest.is_zero() || (is_padded.unwrap_or(pads) && digits.len() < *count) {
                    digits.push(alphabet[&rest % alphabet.len()]);
                    rest /= alphabet.len();
                }
                (digits.len() <= *count).then(|| digits.into_iter().rev().collect())
            }
            &Self::Fraction(radix) => Some(shortest_digits(term.0.to_f64(), radix)),
        }
    }
}

/// The digits of a fraction come by repeated multiplication, until they tell it from the doubles beside it.
fn shortest_digits(mut fraction: f64, radix: u32) -> String {
    let mut margin = (fraction.next_up() - fraction) / 2.0;
    let mut digits = Vec::new();
    while fraction >= margin && fraction > 0.0 {
        (fraction, margin) = (fraction * f64::from(radix), margin * f64::from(radix));
        let digit = fraction as u32;
        digits.push(digit);
        fraction -= f64::from(digit);
        if (fraction > 0.5 || (fraction == 0.5 && digit % 2 == 1)) && fraction + margin > 1.0 {
            while digits.pop_if(|digit| *digit + 1 == radix).is_some() {}
            digits.last_mut().into_iter().for_each(|digit| *digit += 1);
            break;
        }
    }
    digits.into_iter().filter_map(|digit| char::from_digit(digit, radix)).collect()
}

/// Each token with its line. A comment is a line that starts with `#`.
fn tokens<'a>(text: &'a str, alphabet: &'a str) -> impl Iterator<Item = (u64, &'a str)> + Clone {
    let is_separator = move |c: char| !alphabet.contains(c) && (c.is_whitespace() || SEPARATORS.contains(c));
    let lines =
        (1..).zip(text.lines()).filter(move |(_, line)| alphabet.contains('#') || !line.trim_start().starts_with('#'));
    lines.flat_map(move |(number, line)| {
        line.split(is_separator).filter(|token| !token.is_empty()).map(move |token| (number, token))
    })
}

/// The two sides of a coin, if the text has only those: as words, or as letters that may be run together.
fn sides(head: &str) -> Option<Spelling> {
    let mut all = tokens(head, "").map(|token| token.1).filter(|&token| token != "?");
    // Hex may have only two digits, and stays hex.
    if !all.clone().all(|token| token.chars().all(|c| c.is_alphabetic() || c == '?'))
        || all.clone().all(|token| token.chars().all(|c| c.is_ascii_hexdigit()))
    {
        return None;
    }
    fn two<T: Ord + Copy>(mut items: impl Iterator<Item = T> + Clone) -> Option<[T; 2]> {
        let ends = [items.clone().min()?, items.clone().max()?];
        (ends[0] != ends[1] && items.clone().count() >= FEWEST_THROWS && items.all(|item| ends.contains(&item)))
            .then_some(ends)
    }
    let words = two(all.clone()).map(|words| Spelling::Words(words.map(String::from)));
    words.or_else(|| {
        let letters = two(Vec::from_iter(all.by_ref().flat_map(str::chars).filter(|&c| c != '?')).into_iter())?;
        Some(Spelling::Digits { alphabet: letters.into(), count: 1, is_number: false, is_padded: Some(true) })
    })
}

/// The spelling that the options name, with its length judged from the tokens.
fn named(text: &str, options: &Options) -> Result<Spelling> {
    let alphabet = match (&options.alphabet, options.radix) {
        (Some(_), Some(_)) => return Err(invalid!("`alphabet` cannot be used with `radix`")),
        (Some(alphabet), _) => alphabet.as_str(),
        (_, Some(radix @ 2..=36)) => &DIGITS[..radix as usize],
        _ => return Err(invalid!("`radix` must be from 2 to 36")),
    };
    let letters: Vec<_> = alphabet.chars().collect();
    if letters.len() < 2 || letters.iter().enumerate().any(|(place, letter)| letters[..place].contains(letter)) {
        return Err(invalid!("`alphabet` must have at least two characters, and none twice"));
    }
    let mut lens = tokens(text, alphabet).filter(|token| token.1 != "?").map(|token| token.1.chars().count());
    let (first, has_several) = (lens.next().unwrap_or(1), lens.clone().next().is_some());
    let has_gap_inside =
        !alphabet.contains('?') && tokens(text, alphabet).any(|token| token.1.len() > 1 && token.1.contains('?'));
    let count = Some(first).filter(|&first| first <= LONGEST_TOKEN && !has_gap_inside && lens.all(|len| len == first));
    let digits = |count: usize| Spelling::Digits { alphabet: letters, count, is_number: false, is_padded: Some(true) };
    Ok(match (options.radix, count) {
        (Some(radix), Some(count)) if count as f64 * f64::from(radix).log2() <= CUT_TOKEN_BITS => digits(count),
        (Some(radix), _) => Spelling::Fraction(radix),
        (None, count) => digits(count.filter(|_| has_several).unwrap_or(1)),
    })
}

/// Reads all of the text if it is symbols, and says whether it was.
pub fn read(text: &mut Text, collector: &mut Collector) -> Result<bool> {
    let options = collector.options().clone();
    let spelling = if options.alphabet.is_some() || options.radix.is_some() {
        if options.range.is_some() {
            return Err(invalid!("`range` does not apply to `alphabet` or `radix`, which give the range themselves"));
        }
        named(&text.all()?, &options)?
    } else {
        let is_open = options.format == Format::Auto
            && options.field.is_none()
            && options.column.is_none()
            && options.range.is_none();
        if options.unknowns != Unknowns::Terms || !is_open || !text.rest().iter().take(256).any(u8::is_ascii_alphabetic)
        {
            return Ok(false);
        }
        let head = text.string(text.rest().len());
        let is_likely = sides(&head[..head.rfind(char::is_whitespace).unwrap_or(0)]).is_some();
        let Some(spelling) = (if is_likely { sides(&text.all()?) } else { None }) else { return Ok(false) };
        spelling
    };
    let (whole, alphabet) = (text.all()?, options.alphabet.unwrap_or_default());
    for (line, token) in tokens(&whole, &alphabet) {
        push(token, &spelling, collector).map_err(|error| error.on_line(line))?;
    }
    collector.spelled_as(spelling);
    Ok(true)
}

fn push(token: &str, spelling: &Spelling, collector: &mut Collector) -> Result<()> {
    let number = |digits: &str, alphabet: &[char]| {
        digits.chars().try_fold(UBig::ZERO, |number, digit| {
            let place = alphabet.iter().position(|&own| own == digit);
            let stray = || {
                invalid!(
                    "{} is not in the alphabet {}",
                    quoted(&digit.to_string()),
                    quoted(&String::from_iter(alphabet))
                )
            };
            place.map(|place| number * alphabet.len() + place).ok_or_else(stray)
        })
    };
    match spelling {
        Spelling::Digits { count: 1, .. } if token.chars().count() > 1 => {
            token.chars().try_for_each(|letter| push(letter.encode_utf8(&mut [0; 4]), spelling, collector))
        }
        Spelling::Digits { alphabet, .. } if token != "?" || alphabet.contains(&'?') => {
            collector.push(Element(number(token, alphabet)?.into()))
        }
        _ if token == "?" => collector.push_gap(),
        Spelling::Words(words) => collector.push_integer((words[1] == token).into()),
        Spelling::Digits { .. } => unreachable!("a gap was taken above"),
        &Spelling::Fraction(radix) => {
            let digits = token.strip_prefix("0.").unwrap_or(token);
            let top = number(
                digits.get(..LONGEST_TOKEN).unwrap_or(digits),
                &Vec::from_iter(DIGITS[..radix as usize].chars()),
            )?;
            let fraction = Rational::new(top.into(), UBig::from(radix).pow(digits.len().min(LONGEST_TOKEN)));
            collector.push(Element(Rational::of_float(fraction.to_f64())))
        }
    }
}
