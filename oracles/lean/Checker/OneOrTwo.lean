import Checker.Three

/-!
# Conditions 10 to 12, for k = 1 and 2

docs/four.md has the same numbers and names. Here a *class* is an entry of `classes`: a set of
3-edge-connected components that is claimed to be one `k`-edge-connected component.
-/

namespace Certificate

variable (c : Certificate) (G : Graph)

/-- The class of a 3-edge-connected component. -/
def classOf (x : Nat) : Nat := c.classes.getD x 0

/-- One arc of each joining edge: those of the cycles, and for k = 1 the bridges too. -/
def joiningArcs : List Nat := if c.k = 1 then c.listedArcs else c.cycles.flatten

/-- The joining arcs less the closing arc of each cycle. -/
def joiningTreeArcs : List Nat := if c.k = 1 then c.treeArcs else c.openedCycles

/-- **10. Format.** Each 3-edge-connected component has a class that is in range. -/
def check10Format : Bool := c.classes.size == c.nClasses && c.classes.all (· < c.nClasses)

/-- **11. Joining edges.** Both ends of each joining edge are in one class. -/
def check11JoiningEdges : Bool :=
  c.joiningArcs.all fun a => c.classOf (c.label (G.tail a)) == c.classOf (c.label (G.head a))

/-- **12. Class count.** There are as many classes as the joining edges make trees, once each cycle
has lost its closing edge. -/
def check12ClassCount : Bool :=
  let classSizes := tally c.nClasses c.classes.toList
  (List.range c.nClasses).countP (0 < classSizes.getD · 0) + c.joiningTreeArcs.length == c.nClasses

end Certificate
