-- The library of the previews' evaluator, built on the functions in natives.rs.
-- Loops use `case` and `if`, whose branches are tail calls.

-- Functions and choice

id x = x
const x _ = x
flip f x y = f y x
(.) f g x = f (g x)
($) f x = f x
($!) f x = if primEvaluated x then f x else failed
seq x y = if primEvaluated x then y else failed
on combine f x y = combine (f x) (f y)
curry f x y = f (x, y)
uncurry f pair = f (fst pair) (snd pair)
until done f x = if done x then x else until done f (f x)
failed | False = ()
(?) x y = if primChoice () then x else y
anyOf (x:xs) = if primChoice () then x else anyOf xs

-- Truth and order

otherwise = True
success = True
not b = if b then False else True
(&&) a b = if a then b else False
(||) a b = if a then True else b
(&) a b = if a then b else False
(&>) condition x | condition = x
(=:=) x y | x === y = True
(/=) x y = not (x == y)
(<) x y = case compare x y of { LT -> True; _ -> False }
(>) x y = case compare x y of { GT -> True; _ -> False }
(<=) x y = not (x > y)
(>=) x y = not (x < y)
min x y = if x <= y then x else y
max x y = if x >= y then x else y
comparing f x y = compare (f x) (f y)

-- Numbers

negate x = 0 - x
subtract x y = y - x
abs x = if x < 0 then negate x else x
signum x = if x < 0 then -1 else if x > 0 then 1 else 0
even n = mod n 2 == 0
odd n = mod n 2 /= 0
succ = primStep 1
pred = primStep (-1)
divMod x y = (div x y, mod x y)
quotRem x y = (quot x y, rem x y)
gcd x y = if y == 0 then abs x else gcd y (rem x y)
fromInt = toFloat
fromIntegral x = x
(^) x n | n == 0 = 1
        | n > 0  = x * x ^ (n - 1)

-- Tuples, Maybe and Either

primPair x y = (x, y)
primTriple x y z = (x, y, z)
fst (x, _) = x
snd (_, y) = y
maybe none some m = case m of { Nothing -> none; Just x -> some x }
either left right e = case e of { Left x -> left x; Right y -> right y }
fromMaybe none = maybe none id
fromJust (Just x) = x
isJust = maybe False (const True)
isNothing = maybe True (const False)
maybeToList = maybe [] (\x -> [x])
listToMaybe list = case list of { [] -> Nothing; x:_ -> Just x }
catMaybes = concatMap maybeToList
mapMaybe f list = catMaybes (map f list)

-- Lists

head (x:_) = x
tail (_:xs) = xs
last (x:xs) = if null xs then x else last xs
init (x:xs) = if null xs then xs else x : init xs
null list = case list of { [] -> True; _ -> False }
(!!) (x:xs) n | n == 0 = x
              | n > 0  = xs !! (n - 1)
map f list = case list of { [] -> []; x:xs -> f x : map f xs }
filter keep list = case list of
  []   -> list
  x:xs -> if keep x then x : filter keep xs else filter keep xs
foldr f end list = case list of { [] -> end; x:xs -> f x (foldr f end xs) }
foldl f acc list = case list of { [] -> acc; x:xs -> foldl f (f acc x) xs }
foldl' f acc list | primEvaluated acc = case list of
  []   -> acc
  x:xs -> foldl' f (f acc x) xs
foldr1 f (x:xs) = if null xs then x else f x (foldr1 f xs)
foldl1 f (x:xs) = foldl f x xs
scanl f acc list = acc : case list of { [] -> []; x:xs -> scanl f (f acc x) xs }
concat = concatMap id
concatMap f list = case list of
  []   -> []
  x:xs -> case f x of
    [] -> concatMap f xs
    ys -> ys ++ concatMap f xs
reverse list = foldl' (flip (:)) [] list
sum = foldl' (+) 0
product = foldl' (*) 1
maximum (x:xs) = foldl' max x xs
minimum (x:xs) = foldl' min x xs
maximumBy order (x:xs) = foldl' (\a b -> if order a b == LT then b else a) x xs
minimumBy order (x:xs) = foldl' (\a b -> if order a b == GT then b else a) x xs
any test list = case list of { [] -> False; x:xs -> if test x then True else any test xs }
all test list = not (any (not . test) list)
and = all id
or = any id
elem x = any (== x)
notElem x = all (/= x)
find test list = listToMaybe (filter test list)
lookup key pairs = listToMaybe [value | (known, value) <- pairs, known == key]
findIndex test list = listToMaybe (findIndices test list)
findIndices test list = [index | (index, x) <- zip [0 ..] list, test x]
elemIndices x = findIndices (== x)
elemIndex x = findIndex (== x)
take n list = if n <= 0 then [] else case list of { [] -> list; x:xs -> x : take (n - 1) xs }
drop n list = if n <= 0 then list else case list of { [] -> list; _:xs -> drop (n - 1) xs }
splitAt n list = (take n list, drop n list)
takeWhile keep list = case list of
  []   -> list
  x:xs -> if keep x then x : takeWhile keep xs else []
dropWhile skip list = case list of { x:xs | skip x -> dropWhile skip xs; _ -> list }
dropWhileEnd skip list = reverse (dropWhile skip (reverse list))
span test list = (takeWhile test list, dropWhile test list)
break test = span (not . test)
partition test list = (filter test list, filter (not . test) list)
zipWith f left right = case (left, right) of
  (x:xs, y:ys) -> f x y : zipWith f xs ys
  _            -> []
zip = zipWith primPair
zip3 xs ys zs = zipWith (\(x, y) z -> (x, y, z)) (zip xs ys) zs
zipWith3 f xs ys zs = zipWith id (zipWith f xs ys) zs
unzip pairs = (map fst pairs, map snd pairs)
repeat x = x : repeat x
replicate n x = take n (repeat x)
iterate f x = x : iterate f (f x)
cycle list@(_:_) = list ++ cycle list
enumFrom x = x : (enumFrom $! primStep 1 x)
enumFromThen x y = iterate (primStep (primCode y - primCode x)) x
enumFromTo x end = takeWhile (<= end) (enumFrom x)
enumFromThenTo x y end = takeWhile (if y >= x then (<= end) else (>= end)) (enumFromThen x y)
intersperse between list = drop 1 (concatMap (\x -> [between, x]) list)
intercalate between lists = case lists of
  []   -> take 0 between
  x:xs -> x ++ concatMap (between ++) xs
tails list = list : case list of { [] -> []; _:xs -> tails xs }
inits list = map (\n -> take n list) [0 .. length list]
isPrefixOf start list = take (length start) list == start
isSuffixOf end list = isPrefixOf (reverse end) (reverse list)
isInfixOf part list = any (isPrefixOf part) (tails list)
splitOn mark@(_:_) list = case findIndex (isPrefixOf mark) (tails list) of
  Nothing -> [list]
  Just at -> take at list : splitOn mark (drop (at + length mark) list)
split isMark list = case break isMark list of
  (before, [])     -> [before]
  (before, _:rest) -> before : split isMark rest
nub = nubBy (==)
nubBy same list = go [] list
  where go seen rest = case rest of
          []   -> rest
          x:xs -> if any (`same` x) seen then go seen xs else x : go (x : seen) xs
delete x list = case break (== x) list of (before, after) -> before ++ drop 1 after
(\\) = foldl' (flip delete)
union xs ys = foldr (\x rest -> if elem x ys then rest else x : rest) ys xs
transpose rows = case filter (not . null) rows of
  []   -> []
  full -> map head full : transpose (map tail full)
intersect xs ys = filter (`elem` ys) xs
group = groupBy (==)
groupBy same list = case list of
  []   -> []
  x:xs -> (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)
sortBy inOrder list = if null (drop 1 list) then list else merge (sorted front) (sorted back)
  where
    (front, back) = splitAt (div (length list) 2) list
    sorted = sortBy inOrder
    merge left right = case (left, right) of
      (x:xs, y:ys) -> if inOrder x y then x : merge xs right else y : merge left ys
      _            -> left ++ right

-- Characters and strings. Curry's character classes are those of ASCII.

isUpper c = c >= 'A' && c <= 'Z'
isLower c = c >= 'a' && c <= 'z'
isDigit c = c >= '0' && c <= '9'
isAlpha c = isUpper c || isLower c
isAlphaNum c = isAlpha c || isDigit c
isSpace c = c == ' ' || c >= '\t' && c <= '\r' || c == '\160'
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c
digitToInt c | isDigit c = ord c - ord '0'
             | toLower c >= 'a' && toLower c <= 'f' = ord (toLower c) - ord 'a' + 10
intToDigit n | n >= 0 && n < 16 = "0123456789abcdef" !! n
words text = case dropWhile isSpace text of
  []   -> []
  rest -> takeWhile (not . isSpace) rest : words (dropWhile (not . isSpace) rest)
lines text = if null text then []
             else (takeWhile (/= '\n') text ++ "") : lines (drop 1 (dropWhile (/= '\n') text))
unwords list = intercalate " " list ++ ""
unlines list = concatMap (++ "\n") list ++ ""

-- Set functions

set1 f x = Values (primSet f x)
set2 f x y = Values (primSet (\_ -> f x y) ())
set3 f x y z = Values (primSet (\_ -> f x y z) ())
set4 f w x y z = Values (primSet (\_ -> f w x y z) ())
sortValues (Values xs) = sort xs
sortValuesBy inOrder (Values xs) = sortBy inOrder xs
isEmpty (Values xs) = null xs
notEmpty values = not (isEmpty values)
valueOf x (Values xs) = elem x xs
chooseValue (Values xs) = anyOf xs
minValue (Values xs) = minimum xs
maxValue (Values xs) = maximum xs
mapValues f (Values xs) = Values (map f xs)
filterValues keep (Values xs) = Values (filter keep xs)
foldValues f end (Values xs) = foldr f end xs

-- XML and HTML

xtxt = XText
xml tag = XElem tag []
htxt = XText
htmlStruct = XElem
textOfXml = textOf
elemsOf node = case node of { XElem _ _ children -> children; XText _ -> [] }
noTagOf tag nodes = notElem tag (map tagOf nodes)
optXml tag fallback nodes = fromMaybe (xml tag fallback) (find (\node -> tagOf node == tag) nodes)
anyorder list = case list of
  []   -> list
  x:xs -> let rest = anyorder xs
              at = anyOf [0 .. length rest]
          in take at rest ++ x : drop at rest
readXmlFile path = IO (primSample path)
unsafePerformIO (IO x) = x
