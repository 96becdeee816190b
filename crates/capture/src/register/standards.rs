//! The registers of well-known standards, from the table beside this file.

use lincomp_core::{BitOrder, Polynomial, Result, Sequence, invalid, quoted};
use std::sync::LazyLock;

/// A register that a standard defines.
///
/// ```
/// let standard = lincomp::lfsr::Standard::named("PRBS-7")?;
/// assert_eq!(standard.connection.to_string(), "x^7 + x^6 + 1");
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standard {
    /// As [`Standard::named`] takes it.
    pub name: &'static str,
    /// The connection polynomial. Its exponents are the delays.
    pub connection: Polynomial,
    /// Whether it divides the data by the polynomial, where most add a stream to it.
    pub self_synchronising: bool,
    /// Whether its output is inverted.
    pub inverted: bool,
    /// The usual first bits, before any inversion, if the standard has any.
    pub state: Option<Sequence>,
    /// The order in which it fills a byte.
    pub bit_order: BitOrder,
    /// Where it is used.
    pub note: &'static str,
    /// The standard's other names.
    pub aliases: Vec<&'static str>,
    /// Whether its links mark a 0 by a change of level.
    pub(crate) has_nrzs: bool,
    /// Whether its bytes are sent most significant bit first, though it fills them from the least.
    pub(crate) is_sent_msb_first: bool,
    /// The word that is sent, unscrambled, before each start of the keystream.
    pub(crate) marker: Option<Sequence>,
}

static STANDARDS: LazyLock<Vec<Standard>> = LazyLock::new(|| {
    include_str!("standards.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| parse(line).expect("each row of the table is well formed"))
        .collect()
});

fn parse(line: &'static str) -> Option<Standard> {
    let [names, delays, traits, state, note] = line.split('\t').collect::<Vec<_>>().try_into().ok()?;
    let mask = delays.split(' ').try_fold(1, |mask, delay| Some(mask | 1u64.checked_shl(delay.parse().ok()?)?))?;
    let mut names = names.split(' ');
    Some(Standard {
        name: names.next()?,
        aliases: names.collect(),
        connection: Polynomial::new(Sequence::of_bits(vec![mask], 64)),
        self_synchronising: traits.contains("self-synchronising"),
        inverted: traits.contains("inverted"),
        state: (state != "-").then(|| Sequence::from_bits(state.chars().map(|bit| bit == '1'))),
        bit_order: if traits.contains("lsb") { BitOrder::Lsb } else { BitOrder::Msb },
        note,
        has_nrzs: traits.contains("nrzs"),
        is_sent_msb_first: traits.contains("sent-msb"),
        marker: traits.split(' ').find_map(|word| Sequence::from_hex(word.strip_prefix("marker=")?, BitOrder::Msb)),
    })
}

/// A name without its case and punctuation.
pub fn bare(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).take(64).collect::<String>().to_lowercase()
}

impl Standard {
    /// Every known standard.
    pub fn all() -> &'static [Self] {
        &STANDARDS
    }

    /// The one with this name or alias, whatever its case and punctuation. The error suggests another, if one is near.
    pub fn named(name: &str) -> Result<&'static Self> {
        let wanted = bare(name);
        let has_name =
            |standard: &&Self| standard.aliases.iter().chain([&standard.name]).any(|name| bare(name) == wanted);
        if let Some(standard) = Self::all().iter().find(has_name) {
            return Ok(standard);
        }
        let distance = |standard: &&Self| strsim::levenshtein(&bare(standard.name), &wanted);
        let mentions = |text: &str| wanted.len() > 2 && bare(text).contains(&wanted);
        let nearest = (Self::all().iter().find(|standard| mentions(standard.name)))
            .or_else(|| Self::all().iter().find(|standard| mentions(standard.note)))
            .or_else(|| {
                Self::all().iter().min_by_key(distance).filter(|nearest| 3 * distance(nearest) <= wanted.len())
            });
        let names: Vec<_> = Self::all().iter().map(|standard| standard.name).collect();
        Err(invalid!("there is no standard {}", quoted(name)).advise(match nearest {
            _ if name.contains('^') || name.starts_with("0x") => {
                "give a polynomial as `connection`, whose exponents are the delays, or as `minimal`".into()
            }
            Some(nearest) => format!("the nearest is {} ({})", nearest.name, nearest.note),
            None => format!("the standards are {}", names.join(", ")),
        }))
    }

    /// Whether its marker, or the inverse of that, ends at this bit of a capture.
    pub(crate) fn is_marked(&self, bits: &Sequence, end: usize) -> bool {
        let marker = self.marker.as_ref().filter(|marker| (marker.len()..=bits.len()).contains(&end));
        marker.is_some_and(|marker| bits.slice(end - marker.len()..end).differences(1) == marker.differences(1))
    }

    pub fn with_connection(connection: &Polynomial) -> Vec<&'static Self> {
        Self::all().iter().filter(|standard| standard.connection == *connection).collect()
    }
}
