//! Finds a recurrence modulo a prime, and jumps to a far term.

use lincomp::{Field, Sequence};

fn main() -> lincomp::Result<()> {
    let field: Field = "998244353".parse()?;
    let recurrence = lincomp::find(&Sequence::new(&field, [0, 1, 1, 2, 3, 5, 8, 13])?)?;
    assert!(recurrence.evidence().is_confirmed());
    let [far, next] = [0, 1].map(|offset| recurrence.term(10u64.pow(18) + offset));
    let sum = field.sum(far?, next?)?;
    assert_eq!(sum, recurrence.term(10u64.pow(18) + 2)?);
    println!("{} gives a(10^18 + 2) = {sum}", recurrence.minimal_polynomial());
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
