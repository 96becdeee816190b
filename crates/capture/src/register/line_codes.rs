//! The line codes. Each is a name and a [`LineRule`], from which both `descramble` and `identify` work.

use lincomp_core::named_choices;

named_choices! {
    /// A way of putting bits on a line. It parses from, and prints as, its name in lower case.
    LineCode {
        /// A 1 is the chips 10, and a 0 is 01.
        #[default]
        Manchester = "manchester",
        /// A 1 is a change of level. The level before the first is taken to be 0.
        Nrzi = "nrzi",
        /// Manchester's code as IEEE 802.3 has it: a 1 is the chips 01.
        ManchesterIeee = "manchester-ieee",
        /// NRZI as HDLC, AX.25 and USB have it: a 0 is a change of level.
        Nrzs = "nrzs",
        /// Biphase mark: the level changes between any two bits, and in the middle of a 1.
        Biphase = "biphase",
        /// The levels are -1, 0 and 1, and a 1 is a change of level.
        Mlt3 = "mlt3",
    }
}

/// How a bit is read from its *cell*, which is the chips that it has on the line.
#[derive(Clone, Copy)]
pub struct LineRule {
    /// The code's name in reports, after "the capture has".
    pub title: &'static str,
    pub chips: usize,
    /// The bit is the sum of these chips. The cell's own count from 1, and 0 is the one before it.
    pub summed: &'static [usize],
    /// Whether the sum is then inverted. `identify` tries only the codes that are not, and finds inversion by itself.
    pub is_inverted: bool,
    /// The level always changes after this many chips of a cell. That shows the code, and where its cells start.
    pub sure_change: Option<usize>,
    /// Whether there are three levels. A chip is then 1 where the level is not 0.
    pub has_three_levels: bool,
}

impl LineCode {
    /// The codes that `identify` tries, the likeliest first.
    pub(crate) const TRIED: [Self; 4] = [Self::Manchester, Self::Biphase, Self::Nrzi, Self::Mlt3];

    pub fn rule(self) -> LineRule {
        let nrzi = LineRule {
            title: "NRZI",
            chips: 1,
            summed: &[0, 1],
            is_inverted: false,
            sure_change: None,
            has_three_levels: false,
        };
        let manchester = LineRule { title: "Manchester's code", chips: 2, summed: &[1], sure_change: Some(1), ..nrzi };
        match self {
            Self::Manchester => manchester,
            Self::Nrzi => nrzi,
            Self::ManchesterIeee => LineRule { is_inverted: true, ..manchester },
            Self::Nrzs => LineRule { is_inverted: true, ..nrzi },
            Self::Biphase => {
                LineRule { title: "the biphase mark code", summed: &[1, 2], sure_change: Some(0), ..manchester }
            }
            Self::Mlt3 => LineRule { title: "MLT-3", has_three_levels: true, ..nrzi },
        }
    }
}
