//! The reports of `describe`.

use super::parts::{Part, Parts, TextTable, details};
use super::prose::{self, grouped};
use super::{Lazy, Report, Value};
use lincomp_capture::register::{Description, Register, Standard, notations};
use lincomp_core::poly::is_irreducible;
use lincomp_core::{Polynomial, Result, Style, shortened};
use lincomp_guess::Generator;

pub(super) fn names(standards: &[&Standard]) -> Vec<&'static str> {
    standards.iter().map(|standard| standard.name).collect()
}

impl Report {
    /// What [`Register::describe`] finds.
    pub fn describe(register: &Register) -> Result<Self> {
        let size = register.size_to_factor_in()?;
        let minimal = register.minimal_polynomial();
        let [for_description, for_text] = [(); 2].map(|()| register.clone());
        let description = Lazy::new(move || for_description.describe());
        let of_description = |value: fn(&Description) -> Value| {
            let description = description.clone();
            move || description.get().map(value)
        };
        let factors = |description: &Description| {
            let factor = |(factor, multiplicity): (Polynomial, usize)| {
                Value::Object(vec![("polynomial", factor.into()), ("multiplicity", multiplicity.into())])
            };
            description.factors.iter().cloned().map(factor).collect()
        };
        let connection = register.connection_polynomial().coefficients().part(0, register.length() + 1);
        let notations = notations::all(register).into_iter().map(|(name, text)| (name, text.into()));
        let shown = description.clone();
        let mut report = Self::new(move |full| Ok(text(&for_text, shown.get()?, full)))
            .with_field(register.field())
            .with("complexity", register.length())
            .with("minimal_polynomial", minimal.clone())
            .with("connection_polynomial", Value::Polynomial(connection))
            .with_lazy("irreducible", move || Ok(is_irreducible(&minimal, &size)?.into()))
            .with_lazy("primitive", of_description(|description| description.primitive.into()))
            .with_lazy("period", of_description(|description| description.period.clone().into()))
            .with_lazy("factors", of_description(factors))
            .with("standards", Value::from_iter(names(&register.standards())))
            .with("inverted", register.is_inverted())
            .with("notations", Value::Object(notations.collect()));
        register.remarks().into_iter().for_each(|remark| report.note(remark));
        Ok(report)
    }

    /// What the known generator with this name is, and how many outputs `guess` needs of it.
    pub fn generator(name: &str) -> Option<Self> {
        let generator = Generator::named(name).ok()?;
        let Generator { name, title, needs, .. } = *generator;
        let bits = generator.engine.state_bits(generator.engine.size()).ceil() as usize;
        let opening = vec![Part::Answer(format!("The generator {name}: {title}."))];
        let text =
            [opening, details(vec![("state", format!("{} bits", grouped(bits))), ("guess needs", needs.into())])]
                .concat();
        let report = Self::new(move |_| Ok(text.clone())).with("generator", name).with("note", title);
        Some(report.with("state_bits", bits).with("needs", needs))
    }

    /// The known standards.
    pub fn standards() -> Self {
        let delays = |standard: &Standard| standard.connection.coefficients().support().skip(1).collect::<Vec<_>>();
        let kind = |standard: &Standard| if standard.self_synchronising { "self-synchronising" } else { "additive" };
        let row = |standard: &Standard| {
            let delays: Vec<_> = delays(standard).iter().map(usize::to_string).collect();
            [
                standard.name.into(),
                delays.join(","),
                format!("{}{}", kind(standard), if standard.inverted { ", inverted" } else { "" }),
                standard.bit_order.to_string(),
                match &standard.aliases[..] {
                    [] => standard.note.into(),
                    aliases => format!("{} (also {})", standard.note, aliases.join(", ")),
                },
            ]
        };
        let table =
            TextTable::of(Standard::all().iter().map(row)).headed(&["name", "delays", "kind", "order", "used in"]);
        let value = |standard: &Standard| {
            let traits = [
                ("kind", kind(standard).into()),
                ("inverted", standard.inverted.into()),
                ("state", standard.state.clone().into()),
                ("bit_order", standard.bit_order.to_string().into()),
            ];
            Value::Object(
                [("name", standard.name.into()), ("delays", Value::from_iter(delays(standard)))]
                    .into_iter()
                    .chain(traits)
                    .chain([("note", standard.note.into()), ("aliases", standard.aliases.iter().copied().collect())])
                    .collect(),
            )
        };
        let table = Part::Table(table.under("Each output bit is the XOR of those this many steps before it."));
        let generators = Generator::names();
        let text = vec![table, Part::paragraph(format!("The known random generators are {}.", generators.join(", ")))];
        Self::new(move |_| Ok(text.clone())).with("standards", Standard::all().iter().map(value).collect::<Value>())
    }
}

fn text(register: &Register, description: &Description, full: bool) -> Parts {
    let cut = |text: String| if full { text } else { shortened(text) };
    let kind = match (description.primitive, description.irreducible) {
        (Some(true), _) => "primitive, so every state but zero runs through all the others",
        (Some(false), true) => "irreducible, but not primitive",
        (None, _) => "irreducible",
        (_, false) => "not irreducible, so the period depends on the state",
    };
    let period = description.period.as_ref().map_or(
        "The period is unknown, since it needs the factors of too hard a number".into(),
        |period| {
            format!(
                "The {}period is {}",
                if description.irreducible { "" } else { "longest " },
                cut(period.to_string())
            )
        },
    );
    let standards = if description.standards.is_empty() {
        String::new()
    } else {
        format!(" It is the register of {}.", names(&description.standards).join(" and "))
    };
    let mut parts = vec![Part::Answer(format!(
        "This register has length {} over {}. Its polynomial is {kind}. {period}.{standards}",
        grouped(register.length()),
        register.field()
    ))];

    let factor = |(factor, multiplicity): &(Polynomial, usize)| {
        format!(
            "({}){}",
            factor.text(Style::Plain, prose::most(full)),
            if *multiplicity > 1 { format!("^{multiplicity}") } else { String::new() }
        )
    };
    let mut rows = vec![
        ("connection polynomial", prose::polynomial(&register.connection_polynomial(), full)),
        ("minimal polynomial", prose::polynomial(&register.minimal_polynomial(), full)),
    ];
    rows.extend(
        (!description.irreducible && !description.factors.is_empty())
            .then(|| ("its factors", description.factors.iter().map(factor).collect::<Vec<_>>().join("*"))),
    );
    rows.extend(register.state().map(|state| {
        (
            "state (first output)",
            prose::terms(state, full) + if register.is_inverted() { ", before the output is inverted" } else { "" },
        )
    }));
    let notations = [
        ("delays", "delays"),
        ("Fibonacci", "fibonacci_"),
        ("Galois, shifting right", "galois_right_"),
        ("Galois, shifting left", "galois_left_"),
        ("Koopman", "koopman"),
        ("GNU Radio", "gnuradio_"),
    ];
    for (title, prefix) in notations {
        let parts = description.notations.iter().filter_map(|(name, value)| {
            Some(format!("{} {}", name.strip_prefix(prefix)?, cut(value.clone())).trim().to_string())
        });
        rows.extend(Some((title, parts.collect::<Vec<_>>().join("   "))).filter(|row| !row.1.is_empty()));
    }
    parts.extend(details(rows));
    if register.is_inverted() {
        parts.push(Part::paragraph("The output is inverted: each notation gives the complement of the stream."));
    }
    if register.state().is_none() && register.field().is_binary() {
        parts.push(Part::paragraph("With `state`, the first output bits, it also gives the seed in each notation."));
    }
    parts
}
