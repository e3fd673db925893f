import Checker

/-!
# The program

It reads a graph from stdin, with a certificate or a lower bound. It prints `accepted`, or else
`rejected` and the numbers of the conditions that fail. No theorem is about this file, so it is
trusted.

The input is a sequence of arrays. Each is a line with its name and its shape, such as `edges 5 2`,
and then its entries, row by row, as little-endian 64-bit integers.
-/

/-- One array of the input. -/
structure Field where
  name : String
  shape : List Nat
  bytes : ByteArray

/-- The arrays of the input, or `none` if it is not in the format above. -/
def readFields (input : ByteArray) : Option (List Field) := do
  let mut fields := []
  let mut position := 0
  while position < input.size do
    let lineEnd ← input.findIdx? (· == '\n'.toUInt8) position
    let name :: sizes := (← String.fromUTF8? (input.extract position lineEnd)).splitOn " " | none
    let shape ← sizes.mapM (·.toNat?)
    position := lineEnd + 1 + 8 * shape.foldl (· * ·) 1
    guard (position ≤ input.size)
    fields := ⟨name, shape, input.extract (lineEnd + 1) position⟩ :: fields
  return fields

namespace Field

variable (field : Field)

/-- The 64 bits of entry `i`. -/
def word (i : Nat) : UInt64 :=
  let byte j := (field.bytes[8 * i + j]?.getD 0).toUInt64
  (8 : Nat).foldRev (fun j _ word => word <<< 8 ||| byte j) 0

/-- Entry `i` as an index. A negative one becomes 2^63 or more, and so is out of every range. -/
def index (i : Nat) : Nat := (field.word i).toNat

/-- Entry `i` with its sign. -/
def integer (i : Nat) : Int := (field.word i).toInt64.toInt

/-- Row `i` of an array with two columns. -/
def pair (i : Nat) : Nat × Nat := (field.index (2 * i), field.index (2 * i + 1))

/-- Row `i` of an array with three columns. -/
def triple (i : Nat) : Nat × Nat × Nat :=
  (field.index (3 * i), field.index (3 * i + 1), field.index (3 * i + 2))

end Field

/-- The rows of the array `name`, if they have the shape `rowShape`. -/
def rows {α : Type} (fields : List Field) (name : String) (row : Field → Nat → α)
    (rowShape : List Nat := []) : Option (Array α) := do
  let field ← fields.find? (·.name == name)
  let nRows :: shape := field.shape | none
  guard (shape == rowShape)
  return .ofFn (n := nRows) (row field ·)

variable (fields : List Field)

/-- The one entry of the array `name`. -/
def number (name : String) : Option Nat := do
  let #[entry] ← rows fields name Field.index | none
  return entry

/-- The graph. -/
def readGraph : Option Graph :=
  return ⟨← number fields "n", ← rows fields "edges" Field.pair [2]⟩

/-- The fields that every certificate has. -/
def readCommon : Option Certificate :=
  return {
    k := ← number fields "k"
    labels := ← rows fields "labels" Field.index
    levels := ← rows fields "levels" Field.integer
    bridgeArcs := (← rows fields "bridge_arcs" Field.index).toList
    cycleArcs := ← rows fields "cycle_arcs" Field.index
    cycleStarts := ← rows fields "cycle_starts" Field.index
    auxiliaryEdges := (← rows fields "auxiliary_edges" Field.pair [2]).toList
    auxiliaryCuts := (← rows fields "auxiliary_cuts" Field.pair [2]).toList
    forest := (← rows fields "forest" Field.index).toList
    tags := ← rows fields "tags" Field.word }

/-- Add the field for k = 1 and 2. -/
def readOneOrTwo (c : Certificate) : Option Certificate :=
  return { c with classes := ← rows fields "classes" Field.index }

/-- Add the fields for k = 4. -/
def readFour (c : Certificate) : Option Certificate :=
  return { c with
    subgraphArcs := ← rows fields "subgraph_arcs" Field.index
    nodes := ← rows fields "nodes" Field.index
    uppers := ← rows fields "uppers" Field.index
    crossed := (← rows fields "crossed" Field.index).toList
    standIns := (← rows fields "stand_ins" Field.index).toList
    ranks := ← rows fields "ranks" Field.integer
    flowArcs := (← rows fields "flow_arcs" Field.index).toList
    pathArcs := ← rows fields "path_arcs" Field.index
    pathSizes := ← rows fields "path_sizes" Field.index }

/-- Add the fields that prove the cut tree. -/
def readCutTree (c : Certificate) : Option Certificate :=
  return { c with
    claimsCutTree := true
    baseArcs := (← rows fields "base_arcs" Field.triple [3]).toList
    basePathArcs := ← rows fields "base_path_arcs" Field.index
    basePathSizes := ← rows fields "base_path_sizes" Field.index }

/-- A value that could not be read fails the format with this number. -/
def orFail {α : Type} (value : Option α) (condition : Nat) : Except Nat α :=
  value.elim (throw condition) pure

/-- The certificate, or the number of a format that it fails. -/
def readCertificate : Except Nat Certificate := do
  let mut c ← orFail (readCommon fields) 1
  if c.k == 1 || c.k == 2 then
    c ← orFail (readOneOrTwo fields c) 10
  if c.k == 4 then
    c ← orFail (readFour fields c) 13
    if fields.any (·.name == "base_arcs") then
      c ← orFail (readCutTree fields c) 22
  return c

/-- A lower bound on the number of new edges. -/
def readLowerBound : Option LowerBound := do
  let #[nEdges, nSets] ← rows fields "claimed" Field.index | none
  guard (nEdges < 2 ^ 63)
  return {
    k := ← number fields "k", nEdges, nSets
    members := (← rows fields "members" Field.index).toList
    owners := (← rows fields "owners" Field.index).toList }

/-- The conditions that the input fails, or the number of a format in which it cannot be read. -/
def judge (input : ByteArray) : Except Nat (List Nat) := do
  let fields ← orFail (readFields input) 1
  let graph ← orFail (readGraph fields) 1
  if fields.any (·.name == "claimed") then
    return (← orFail (readLowerBound fields) 26).failures graph
  return (← readCertificate fields).failures graph

def main : IO UInt32 := do
  let failures := match judge (← (← IO.getStdin).readBinToEnd) with
    | .ok failures => failures
    | .error format => [format]
  if failures.isEmpty then
    IO.println "accepted"
    return 0
  IO.println (" ".intercalate ("rejected" :: failures.map toString))
  return 1
