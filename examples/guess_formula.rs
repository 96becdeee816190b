//! Guesses the rule behind the Catalan numbers, and uses it.

use lincomp::{Field, Sequence};

fn main() -> lincomp::Result<()> {
    let terms = Sequence::new(&Field::rationals(), [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])?;
    let Some(rule) = lincomp::guess(&terms)? else { panic!("no rule was found") };
    println!("{}", rule.formula().unwrap_or_default());
    if let Some(form) = rule.closed_form()? {
        println!("a(n) = {} for n >= {}", form.text, form.from);
    }
    println!("a(30) = {}", rule.terms_from(30, 1)?);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
