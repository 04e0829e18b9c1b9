//! Tests of the names in scope at a splice, which `§` stands for.

use crate::haskell::scope_at;

/// Checks the binders, innermost first, and then the wildcards. A signature replaces its name.
#[track_caller]
fn check(text: &str, expected: &str) {
    for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        let offset = text.find('§').unwrap();
        for (splice, inside) in [("$(load \"x\")", 8), ("[hamlet|\n<p>\nno = 1\n|]", 12)] {
            let text = text.replace('§', splice);
            assert_eq!(describe(&text, offset), expected, "{text}");
            assert_eq!(describe(&text, offset + inside), expected, "{text}");
        }
    }
}

fn describe(text: &str, offset: usize) -> String {
    let scope = scope_at(text, offset);
    let mut words = vec![];
    for binder in scope.binders {
        assert_eq!(text[binder.range.clone()], binder.name);
        words.push(text[binder.signature.unwrap_or(binder.range)].to_owned());
    }
    words.extend(scope.wildcards.iter().map(|constructor| format!("{constructor}{{..}}")));
    words.join(", ")
}

#[test]
fn parameters() {
    check("g no = 1\nf :: A\nf [] no = 1\nf a b = §\nh no = 1", "b, a");
    check("f a@(Just !b) ~(c : _, [d]) 1 \"s\" = §", "d, c, b, a");
    check("f (view no -> Just a) (b :: t -> u) (Con @no c) = §", "c, b :: t -> u, a");
    check("f Jar {no = Just a, M.b, ..} (M.Lid {..}) = §", "b, a, Lid{..}, Jar{..}");
    check("a <+> b = §", "b, a");
    check("a `onto` b = §", "b, a");
    check("(no, no') = §", "");
}

#[test]
fn lambdas() {
    check("f = g (\\no -> 1) >>= \\a (b, _) -> h $ \\ !c → §", "c, b, a");
    check("f = (\\no -> 1, \\a -> §)", "a");
    check("f = if c then \\no -> 1 else \\a -> §", "a");
    check("f = Jar { x = \\no -> 1, y = \\a -> § }", "a");
}

#[test]
fn statements() {
    check("f = do\n  a <- x\n  let b = 1\n      c = 2\n  no <- §\n  no' <- y", "c, b, a");
    check("f = do\n  a :: Int <- x\n  when a $ do\n    no <- y\n    z\n  §", "a :: Int");
    check("f = do { a <- x; let { b = 1 }; § }", "b, a");
    check("f = do a <- x; b <- y\n       §", "b, a");
    check("f = do\n\ta <- x\n        é <- y\n\t§", "é, a");
    check("f = do\n  a <- x\n  if a\n  then do no <- y; z\n  else §", "a");
    check("f = do\n  a <- x\n  with $ \\b -> do\n  c <- y\n  §", "c, b, a");
    check("f = do\n  no <- x\n  y\n  `catch` \\a -> §", "a");
    check("f = do\n#if A\n  a <- x\n#else\n  b <- y\n#endif\n  §", "b, a");
    check("f = do\n  let a = Jar {\n    no = 1\n  }\n  §", "a");
    check("f = (do no <- x; y, §)", "");
}

#[test]
fn recursive_statements() {
    check("f = mdo\n  a <- §\n  b <- y", "b, a");
    check("f = do\n  rec a <- x\n      b <- y\n  §", "b, a");
    check("f = do\n  rec <- x\n  §", "rec");
}

#[test]
fn let_and_where() {
    check("f = let a p = §\n        b :: Int\n        b = 1\n    in a", "p, b :: Int, a");
    check("f = let a no = 1; a _ = 2; (b, c) = d in §", "c, b, a");
    check("f = let a = let no = 1 in 2 in §", "a");
    check("f = let ?no = 1 in §", "");
    check("f = let a = let no = 1\n            in 2\n        b = 3\n    in §", "b, a");
    check("f = do\n  let no = 1 in x\n  §", "");
    check("f p = do\n  a <- x\n  §\n  where\n  b no = 1\n  Jar {..} = c", "a, b, p, Jar{..}");
    check("f = do\n  no <- x\n  y\n    where a p = §\n            where b = 1", "b, p, a");
    check("f = (let a, b :: T; a = 1; b = 2 in §)", "a, b :: T, a, b :: T");
}

#[test]
fn the_innermost_binder_comes_first() {
    let text = "f a = do\n  a <- x\n  $(load \"x\")";
    let scope = scope_at(text, text.len() - 1);
    assert_eq!(scope.binders.iter().map(|binder| binder.range.start).collect::<Vec<_>>(), [11, 2]);
}

#[test]
fn alternatives_and_guards() {
    check("f = case x of\n  Left no -> 1\n  Right a -> §\n    where b = 1", "b, a");
    check("f = case x of\n  Left a -> §\n  Right no -> 1\n  where b = 1", "a, b");
    check("f = g $ \\case\n  Just a | Just no <- x -> 1\n         | b <- y, c -> §", "b, a");
    check("f = (\\cases a b -> §)", "b, a");
    check("f = (case x of no -> 1) §", "");
    check("f p\n  | Just no <- x = 1\n  | Just a <- y, let b = 1, c = §", "b, a, p");
    check("f p | let a = 1 = §", "a, p");
    check("f = if | Just no <- x -> 1\n       | Just a <- y -> §", "a");
}

#[test]
fn comprehensions() {
    check("f = [§ | a <- x, let b = 1, c <- y, p c]", "c, b, a");
    check("f = [x | a <- y, no <- §]", "a");
    check("f a = [x|x<-y] ++ §", "a");
    check("f = [no | no <- x] ++ §", "");
}

#[test]
fn methods() {
    check(
        "instance Yesod App where\n  other no = 1\n  defaultLayout a = do\n    b <- x\n    §",
        "b, a",
    );
    check("class Page a where\n  render :: a\n  render b = §", "b");
}

#[test]
fn unindented_lines_in_quotes_and_comments_start_no_declaration() {
    check("f a = do\n  [hamlet|\nsample :: Int\nsample no = 1\n|]\n  §", "a");
    check("f a = do\n{-\nold :: Int\nold no = 1 -}\n  §", "a");
    check("f a = do\n  [hamlet|\nsample :: Int\nsample no = 1\n<p>|] §", "a");
}

#[test]
fn half_typed_code_keeps_the_other_binders() {
    check("f a = do\n  b <- g (x\n  c <-\n  let\n  §", "c, b, a");
    check("g = (case\nf a = §", "a");
}
