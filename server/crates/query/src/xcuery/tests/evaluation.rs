//! Tests of the evaluator and its library.

use super::*;
use crate::Stop;

/// Checks the values of each expression, in a module with `definitions`.
#[track_caller]
fn values(definitions: &str, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        check(
            &format!("{definitions}\nq (xml _ cs) = {expression}"),
            "<r>t<a k='v'>x<b>y</b></a></r>",
            expected,
        );
    }
}

#[test]
fn expressions() {
    values(
        "infixl 5 <+>\na <+> b = a * 10 + b\n(x, y) = (1, 2)",
        &[
            ("1 + 2 * 3 - 4 `div` 2", "5"),
            (
                "(div (-7) 2, mod (-7) 2, quot (-7) 2, rem (-7) 2, 7 / 2, 2 ^ 10)",
                "(-4, 1, -3, -1, 3.5, 1024)",
            ),
            ("1 <+> 2 <+> 1 + 2", "123"),
            ("map (subtract 1) . filter (> 1) $ [1, 2, 3]", "[1, 2]"),
            ("((`div` 2) 9, (2 -) 9, - 2 + 3, (,) 1 'a')", "(4, -7, 1, (1, 'a'))"),
            ("let (a, b) = (b + 1, 1); f 0 = a in f 0", "2"),
            ("case [1, 2] of { [] -> 0; n : _ | n > 1 -> 1; _ -> 2 }", "2"),
            ("[(n, c) | n <- [1, 3 .. 5], n /= 3, let c = ['a' ..] !! n]", "[(1, 'b'), (5, 'f')]"),
            ("(\\(Just n) _ -> if n > 0 then n else 0) (Just 3) failed", "3"),
            ("(read \"12\" :: Int) + length \"\\228\\n\\SOH\\&1\"", "16"),
            ("x + y", "3"),
        ],
    );
}

#[test]
fn library_functions() {
    values(
        "",
        &[
            (
                "(words \" a  b\", unwords [], lines \"a\\n\\nb\", unlines [\"a\"])",
                r#"(["a", "b"], "", ["a", "", "b"], "a\n")"#,
            ),
            (
                "(map toUpper \"aä\", splitOn \", \" \"a, b\", intercalate \"-\" [\"a\", \"b\"])",
                r#"("Aä", ["a", "b"], "a-b")"#,
            ),
            (
                "(isInfixOf \"bc\" \"abcd\", isSuffixOf \"a\" \"ab\", \"\" == [])",
                "(True, False, True)",
            ),
            (
                "(nub [2, 1, 2], sortBy (>=) [1, 3, 2], group \"aab\", [1, 2, 1] \\\\ [1])",
                r#"([2, 1], [3, 2, 1], ["aa", "b"], [2, 1])"#,
            ),
            (
                "(lookup 2 (zip [1 ..] \"ab\"), foldr (-) 0 [1, 2], foldl (-) 0 [1, 2])",
                "(Just 'b', -1, -3)",
            ),
            ("(sum [1 .. 20000], maximum \"ab\", take 2 (cycle [1]))", "(200010000, 'b', [1, 1])"),
            (
                "(textOf cs, map tagOf cs, map (length . elemsOf) cs)",
                r#"("t x y", ["", "a"], [0, 2])"#,
            ),
            ("sort (reverse cs) == cs", "True"),
            (
                "(split (== ',') \"a,b\", transpose [[1, 2], [3]], gcd 4 6, elemIndices 1 [1, 0, 1])",
                r#"(["a", "b"], [[1, 3], [2]], 2, [0, 2])"#,
            ),
            ("parseXmlString \"<a> x </a>\"", "[<a>x</a>]"),
            (
                "show (Just (-1), \"ä1\\n\", [1.5], 'x')",
                r#""(Just (-1),\"\\228\\&1\\n\",[1.5],'x')""#,
            ),
            (
                "filter (/= '\"') (show cs)",
                r#""[XText t,XElem a [(k,v)] [XText x,XElem b [] [XText y]]]""#,
            ),
        ],
    );
}

#[test]
fn choices_are_made_at_call_time_and_sets_keep_only_their_own() {
    values(
        "coin = 0 ? 1\ndouble n = n + n\nnear n = (n - 1) ? (n + 1)\nboth _ = 'a'\nboth 0 = 'b'",
        &[
            ("double coin", "0 | 2"),
            ("coin + coin", "0 | 1 | 1 | 2"),
            ("const 1 coin", "1"),
            ("both coin", "'a' | 'b'"),
            ("sortValues (set1 near (2 ? 5))", "[1, 3] | [4, 6]"),
            ("sortValues (set0 (1 ? 0 ? 1))", "[0, 1, 1]"),
            (
                "let n = coin in (sortValues (set1 (\\m -> n + m ? 9) 1), n)",
                "([1, 9], 0) | ([2, 9], 1)",
            ),
            ("isEmpty (set1 head [])", "True"),
            ("fcase 0 of { _ -> 1; 0 -> 2 }", "1 | 2"),
            ("(\\(_ ++ [n]) -> n) [1, 2, 3]", "3"),
        ],
    );
}

#[test]
fn blocks_build_what_their_translation_does() {
    values(
        "",
        &[
            ("``xml <p id=\"{show 1}\">{textOf cs} {{head cs}}''", r#"[<p id="1">t x y t</p>]"#),
            ("``html <p>&auml; &amp; {\"&lt;\"}''", "[<p>ä &amp; &amp;lt;</p>]"),
            (
                "``sql Select 1''",
                "no result: the preview cannot evaluate a block that is not `xml` or `html`",
            ),
        ],
    );
}

fn cannot(what: &str) -> String {
    format!("no result: the preview cannot evaluate {what}")
}

#[test]
fn unsupported_constructs_are_named() {
    values(
        "import qualified Data.Map as M\nimport Data.List as L\nimport Other (words)\n\
         data C = R | G deriving (Eq, Ord)\nclass K a where\n  k :: a -> Int\nhalf x = (x +",
        &[
            ("(L.sort [G, R], R == G)", "([R, G], False)"),
            ("show R", &cannot("the `Show` instance for `R`")),
            ("M.lookup 1 []", &cannot("`M.lookup`")),
            ("words \"a\"", &cannot("`words`")),
            ("k 1", &cannot("`k`, which is a class method")),
            ("half 1", &cannot("incomplete or unsupported syntax")),
            ("do return 1", &cannot("a `do` block")),
            ("x where x free", &cannot("the free variable `x`")),
            ("9223372036854775807 + 1", &cannot("an integer of more than 64 bits")),
            ("error \"no\"", "no result: evaluation raised the error \"no\""),
            ("head []", "no result: the right-hand side fails because no rule applies"),
        ],
    );
}

#[test]
fn a_signature_distinguishes_an_empty_string_from_an_empty_list() {
    check("q :: XmlExp -> (String, [Int])\nq (xml _ _) = (take 0 \"a\", [])", "<r/>", "(\"\", [])");
}

#[test]
fn endless_evaluations_stop_and_leave_the_matches() {
    let limits = Limits {
        nesting: 10,
        evaluation_steps: 20_000,
        values: 100_000,
        matches: 5,
        ..Limits::default()
    };
    for (definition, stop) in [
        ("e = e", Stop::Steps(20_000)),
        ("e = 1 + e", Stop::Nesting(10)),
        ("e = let x = x in x", Stop::Nesting(10)),
        ("e = xml \"a\" [e]", Stop::Nesting(10)),
        ("e = let ones = 1 : ones in ones", Stop::Values(100_000)),
        ("e = let s = \"ab\" ++ s in length s", Stop::Steps(20_000)),
        ("e = 0 ? e", Stop::Matches(5)),
    ] {
        let outcome =
            run_within(&format!("{definition}\nq (deepXml \"name\" n) = e"), CONTACTS, limits);
        assert_eq!((outcome.matches.len(), outcome.stop), (2, Some(stop)), "{definition}");
    }
}
