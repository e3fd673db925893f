import Checker.Certificate
import Proof.Lists

/-!
# Sets of vertices, and the edges that leave them

Every later proof works with the *boundary* of a set of vertices: the edges that *cross* from it to
the rest. This file has the arithmetic of boundaries, and restates the cuts of `Spec.lean` in it.
-/

open Classical

/-- A set of vertices. -/
abbrev VertexSet := Nat → Prop

instance : Inter VertexSet := ⟨fun S T v => S v ∧ T v⟩
instance : Union VertexSet := ⟨fun S T v => S v ∨ T v⟩
instance : SDiff VertexSet := ⟨fun S T v => S v ∧ ¬T v⟩
instance : Complement VertexSet := ⟨fun S v => ¬S v⟩
instance : XorOp VertexSet := ⟨fun S T v => S v ≠ T v⟩

/-- The set of one vertex. -/
def single (x : Nat) : VertexSet := (· = x)

section Membership

variable (S T : VertexSet) (v : Nat)

@[simp, grind =] theorem inter_apply : (S ∩ T) v ↔ S v ∧ T v := .rfl
@[simp, grind =] theorem union_apply : (S ∪ T) v ↔ S v ∨ T v := .rfl
@[simp, grind =] theorem sdiff_apply : (S \ T) v ↔ S v ∧ ¬T v := .rfl
@[simp, grind =] theorem complement_apply : (~~~S) v ↔ ¬S v := .rfl
@[simp, grind =] theorem xor_apply : (S ^^^ T) v ↔ S v ≠ T v := .rfl
@[simp, grind =] theorem single_apply (x) : single x v ↔ v = x := .rfl

end Membership

namespace Graph

section Definitions

variable (G : Graph) (S : VertexSet)

/-- The edge `e` has exactly one end in `S`. -/
def Crosses (e : Nat) : Prop := S (G.ends e).1 ≠ S (G.ends e).2

/-- The edges that cross `S`. -/
noncomputable def boundary : List Nat := (List.range G.m).filter (G.Crosses S ·)

/-- How many edges cross `S`. -/
noncomputable def degree : Nat := (List.range G.m).countP (G.Crosses S ·)

/-- No edge crosses `S`, so it is made of whole connected components. -/
def Closed : Prop := ∀ e, ¬G.Crosses S e

/-- The edges that cross `S` are those of `F`. -/
def HasBoundary (F : List Nat) : Prop := ∀ e, G.Crosses S e ↔ e ∈ F

/-- The edges `F` are the boundary of some set. -/
def IsBoundary (F : List Nat) : Prop := ∃ S, G.HasBoundary S F

/-- The graph has no bridge and no 2-cut. -/
def Solid : Prop := ∀ S, G.degree S = 0 ∨ 3 ≤ G.degree S

end Definitions

variable {G : Graph} {S T : VertexSet} {F : List Nat} {p q : List Nat} {a e f u v w : Nat}

/-! ## Edges and arcs -/

/-- `Joins` in terms of `ends`. -/
theorem joins_iff : G.Joins e u v ↔ e < G.m ∧ (G.ends e = (u, v) ∨ G.ends e = (v, u)) := by
  unfold Joins m ends
  by_cases e < G.edges.size <;> simp [*]

/-- An edge joins its ends in both orders. -/
theorem Joins.symm (joins : G.Joins e u v) : G.Joins e v u := Or.symm joins

/-- An edge joins its ends. -/
theorem joins_ends (inRange : e < G.m) : G.Joins e (G.ends e).1 (G.ends e).2 := by
  simp [joins_iff, inRange]

/-- The edge of an arc joins its tail and its head. -/
theorem joins_arc (inRange : a / 2 < G.m) : G.Joins (a / 2) (G.tail a) (G.head a) := by
  grind [joins_iff, tail, head]

/-- An edge has only two ends. -/
theorem Joins.unique {u' v'} (joins : G.Joins e u v) (joins' : G.Joins e u' v') :
    u = u' ∧ v = v' ∨ u = v' ∧ v = u' := by
  grind [Joins]

/-- An edge can be taken in either direction. -/
theorem Joins.exists_arc (joins : G.Joins e u v) :
    ∃ a, a / 2 = e ∧ G.tail a = u ∧ G.head a = v := by
  rcases (joins_iff.1 joins).2 with ends | ends
  · exact ⟨2 * e, by simp [tail, head, ends]⟩
  · have half : (2 * e + 1) / 2 = e := by omega
    exact ⟨2 * e + 1, by simp [tail, head, half, ends]⟩

/-- Only an edge of the graph can cross a set. -/
theorem lt_of_crosses (crosses : G.Crosses S e) : e < G.m := by
  grind [Crosses, ends, m]

/-- Whether an edge crosses, from its ends. -/
theorem Joins.crosses (joins : G.Joins e u v) (S) : G.Crosses S e ↔ S u ≠ S v := by
  grind [joins_iff, Crosses]

/-- Only the ends of edges matter. -/
theorem crosses_congr (same : ∀ e u v, G.Joins e u v → (S u ↔ T u)) :
    G.Crosses S e ↔ G.Crosses T e := by
  by_cases inRange : e < G.m
  · simp only [Crosses, same _ _ _ (joins_ends inRange), same _ _ _ (joins_ends inRange).symm]
  · exact iff_of_false (mt lt_of_crosses inRange) (mt lt_of_crosses inRange)

/-- Whether an edge crosses, from one of its arcs. -/
theorem crosses_arc (S a) : G.Crosses S (a / 2) ↔ S (G.tail a) ≠ S (G.head a) := by
  grind [Crosses, tail, head]

/-- An edge that crosses has an end inside and an end outside. -/
theorem crosses_iff : G.Crosses S e ↔ ∃ u v, G.Joins e u v ∧ S u ∧ ¬S v := by
  constructor
  · intro crosses
    have joins := joins_ends (lt_of_crosses crosses)
    have := joins.symm
    grind [Crosses]
  · rintro ⟨u, v, joins, _⟩
    grind [joins.crosses]

/-- The boundary of a symmetric difference is the symmetric difference of the boundaries. -/
@[simp, grind =] theorem crosses_xor : G.Crosses (S ^^^ T) e ↔ G.Crosses S e ≠ G.Crosses T e := by
  grind [Crosses]

/-- A set has the same boundary as the rest. -/
@[simp, grind =] theorem crosses_complement : G.Crosses (~~~S) e ↔ G.Crosses S e := by
  grind [Crosses]

/-! ## The size of a boundary -/

/-- `boundary` is the boundary. -/
theorem hasBoundary (S) : G.HasBoundary S (G.boundary S) := fun e => by
  have := @lt_of_crosses G S e
  grind [boundary]

/-- `boundary` has no repeats. -/
theorem nodup_boundary (S) : (G.boundary S).Nodup := List.nodup_range.filter _

/-- The degree of a set is the size of its boundary. -/
theorem length_boundary (S) : (G.boundary S).length = G.degree S :=
  List.countP_eq_length_filter.symm

/-- The degree of a set, from the list of edges. -/
theorem degree_eq_countP (G : Graph) (S : VertexSet) :
    G.degree S = G.edges.toList.countP fun ends => S ends.1 ≠ S ends.2 := by
  rw [G.edges.toList_eq_map_getD (0, 0), List.countP_map]
  exact List.countP_congr (by simp [Crosses, ends])

/-- Different edges that cross `S` are a lower bound on its degree. -/
theorem le_degree (nodup : F.Nodup) (cross : ∀ e ∈ F, G.Crosses S e) : F.length ≤ G.degree S :=
  List.length_le_countP nodup fun e h =>
    ⟨List.mem_range.2 (lt_of_crosses (cross e h)), by simp [cross e h]⟩

/-- A list with all edges that cross `S` is an upper bound on its degree. -/
theorem degree_le (all : ∀ e, G.Crosses S e → e ∈ F) : G.degree S ≤ F.length :=
  length_boundary S ▸ (nodup_boundary S).length_le_of_subset fun e h =>
    all e ((hasBoundary S e).2 h)

/-- A boundary without repeats has the degree as its length. -/
theorem HasBoundary.degree (has : G.HasBoundary S F) (nodup : F.Nodup) : G.degree S = F.length :=
  Nat.le_antisymm (degree_le fun e => (has e).1) (le_degree nodup fun e => (has e).2)

/-- A list that holds a boundary, and is no longer, is that boundary. -/
theorem perm_boundary (all : ∀ e, G.Crosses S e → e ∈ F) (noLonger : F.length ≤ G.degree S) :
    (G.boundary S).Perm F :=
  List.perm_of_subset (nodup_boundary S) (fun e h => all e ((hasBoundary S e).2 h))
    (by rwa [length_boundary])

/-- A boundary may be listed in any order. -/
theorem hasBoundary_iff_perm : G.HasBoundary S F ∧ F.Nodup ↔ (G.boundary S).Perm F :=
  ⟨fun ⟨has, nodup⟩ => perm_boundary (has · |>.1) (Nat.le_of_eq (has.degree nodup).symm),
    fun perm => ⟨fun e => (hasBoundary S e).trans perm.mem_iff, (nodup_boundary S).perm perm⟩⟩

/-- A boundary that holds another, and is no larger, is the same. -/
theorem same_boundary (subset : ∀ e, G.Crosses S e → G.Crosses T e)
    (noLarger : G.degree T ≤ G.degree S) (e) : G.Crosses S e ↔ G.Crosses T e := by
  rw [hasBoundary S e, hasBoundary T e]
  exact (perm_boundary (fun e h => (hasBoundary T e).1 (subset e h))
    (by rwa [length_boundary])).mem_iff

/-- The closed sets are those of degree zero. -/
theorem degree_eq_zero : G.degree S = 0 ↔ G.Closed S := by
  have := @lt_of_crosses G S
  grind [degree, Closed, List.countP_eq_zero]

/-- Some edge crosses a set whose degree is not zero. -/
theorem exists_crosses (positive : G.degree S ≠ 0) : ∃ e, G.Crosses S e :=
  not_forall_not.1 (mt degree_eq_zero.2 positive)

/-- In a solid graph, a boundary that is not empty has three edges or more. -/
theorem Solid.three_le (solid : G.Solid) (isOpen : ¬G.Closed S) : 3 ≤ G.degree S :=
  (solid S).resolve_left (mt degree_eq_zero.1 isOpen)

/-- A smaller boundary has a smaller degree. -/
theorem degree_mono (subset : ∀ e, G.Crosses S e → G.Crosses T e) : G.degree S ≤ G.degree T :=
  List.countP_mono_left fun e _ => by simpa using subset e

/-- Sets with the same boundary have the same degree. -/
theorem degree_congr (same : ∀ e, G.Crosses S e ↔ G.Crosses T e) : G.degree S = G.degree T :=
  List.countP_congr (by simp [same])

/-- A set has the same degree as the rest. -/
@[simp] theorem degree_complement : G.degree (~~~S) = G.degree S := degree_congr (by simp)

/-- Two sums of degrees compare as they do for each single edge. -/
theorem sum_degree_le (G : Graph) (left right : List VertexSet)
    (each : ∀ e, left.countP (G.Crosses · e) ≤ right.countP (G.Crosses · e)) :
    (left.map G.degree).sum ≤ (right.map G.degree).sum := by
  have := (List.range G.m).sum_countP_le (left.map fun S e => G.Crosses S e)
    (right.map fun S e => G.Crosses S e)
    fun e _ => by simpa [Function.comp_def] using each e
  rwa [List.map_map, List.map_map] at this

/-- The degree is submodular. -/
theorem submodular (G : Graph) (S T) :
    G.degree (S ∪ T) + G.degree (S ∩ T) ≤ G.degree S + G.degree T :=
  G.sum_degree_le [S ∪ T, S ∩ T] [S, T] (by grind [Crosses])

/-- The degree is posimodular. -/
theorem posimodular (G : Graph) (S T) :
    G.degree (T \ S) + G.degree (S \ T) ≤ G.degree S + G.degree T :=
  G.sum_degree_le [T \ S, S \ T] [S, T] (by grind [Crosses])

/-- An edge that leaves a set leaves one of its two parts. -/
theorem degree_le_parts (G : Graph) (S T) : G.degree T ≤ G.degree (S ∩ T) + G.degree (T \ S) :=
  G.sum_degree_le [T] [S ∩ T, T \ S] (by grind [Crosses])

/-! ## Paths -/

/-- Paths can be joined end to end. -/
theorem Path.append (first : G.Path u p v) (second : G.Path v q w) : G.Path u (p ++ q) w := by
  induction first with
  | nil => exact second
  | cons joins _ ih => exact .cons joins (ih second)

/-- A path from inside a set to outside it has an edge that crosses. -/
theorem Path.exists_crosses (path : G.Path u p v) (apart : S u ≠ S v) : ∃ e ∈ p, G.Crosses S e := by
  induction path with
  | nil => simp at apart
  | cons joins _ ih => have := joins.crosses S; grind

/-- Edge-disjoint paths that each cross `S` are a lower bound on its degree. -/
theorem length_le_degree {paths : List (List Nat)} (disjoint : paths.flatten.Nodup)
    (cross : ∀ p ∈ paths, ∃ e ∈ p, G.Crosses S e) : paths.length ≤ G.degree S := by
  refine Nat.le_trans ?_ (le_degree (F := paths.flatten.filter (G.Crosses S ·)) (disjoint.filter _)
    fun _ h => by simpa using (List.mem_filter.1 h).2)
  clear disjoint
  induction paths with
  | nil => simp
  | cons p paths ih =>
    have : 0 < (p.filter (G.Crosses S ·)).length := by simpa using cross p (by simp)
    have := ih fun q h => cross q (by simp [h])
    simp only [List.flatten_cons, List.filter_append, List.length_append, List.length_cons]
    omega

/-- Two vertices stay connected without `F`, unless a set with its boundary in `F` parts them. -/
theorem connectedWithout_iff :
    G.ConnectedWithout F u v ↔ ∀ S, (∀ e, G.Crosses S e → e ∈ F) → S u = S v := by
  constructor
  · rintro ⟨p, path, avoids⟩ S within
    have := path.exists_crosses (S := S)
    grind
  · intro together
    have start : G.ConnectedWithout F u u := ⟨[], .nil, by simp⟩
    refine together (G.ConnectedWithout F u) (fun e crosses => ?_) ▸ start
    obtain ⟨x, y, joins, inside, outside⟩ := crosses_iff.1 crosses
    obtain ⟨p, path, avoids⟩ := inside
    false_or_by_contra
    exact outside ⟨p ++ [e], path.append (.cons joins .nil), by grind⟩

/-! ## Cuts -/

/-- The edges `F` split the graph if they hold a boundary that is not empty. -/
theorem splits_iff : G.Splits F ↔ ∃ S, ¬G.Closed S ∧ ∀ e, G.Crosses S e → e ∈ F := by
  simp only [Splits, connectedWithout_iff, Closed]
  constructor
  · rintro ⟨u, v, connected, separated⟩
    obtain ⟨S, within, apart⟩ := by simpa only [not_forall, not_imp] using separated
    exact ⟨S, fun closed => apart (connected S (by simp [closed])), within⟩
  · rintro ⟨S, isOpen, within⟩
    obtain ⟨e, crosses⟩ : ∃ e, G.Crosses S e := by grind
    refine ⟨(G.ends e).1, (G.ends e).2, fun T closed => ?_, fun together => ?_⟩
    · have := closed e
      grind [Crosses]
    · have := together S within
      grind [Crosses]

/-- A cut is a boundary that is not empty, and holds no other such boundary. -/
theorem isCut_iff : G.IsCut F ↔ F.Nodup ∧ F ≠ [] ∧ G.IsBoundary F ∧
    ∀ S, (∀ e, G.Crosses S e → e ∈ F) → G.Closed S ∨ G.HasBoundary S F := by
  simp only [IsCut, splits_iff]
  refine and_congr_right fun nodup => ?_
  simp only [nodup.mem_erase_iff, IsBoundary, HasBoundary, Closed]
  constructor
  · rintro ⟨⟨S, isOpen, within⟩, minimal⟩
    have whole T (within : ∀ e, G.Crosses T e → e ∈ F) :
        (∀ e, ¬G.Crosses T e) ∨ ∀ e, G.Crosses T e ↔ e ∈ F := by grind
    exact ⟨by grind, ⟨S, (whole S within).resolve_left isOpen⟩, whole⟩
  · rintro ⟨nonempty, ⟨S, has⟩, whole⟩
    obtain ⟨e, _⟩ := List.exists_mem_of_ne_nil F nonempty
    refine ⟨⟨S, by grind, by grind⟩, ?_⟩
    rintro f _ ⟨T, _, _⟩
    have := whole T (by grind)
    grind

/-- A cut is a boundary. -/
theorem IsCut.isBoundary (cut : G.IsCut F) : G.IsBoundary F := (isCut_iff.1 cut).2.2.1

/-- A cut holds no smaller boundary but the empty one. -/
theorem IsCut.minimal (cut : G.IsCut F) (within : ∀ e, G.Crosses S e → e ∈ F) :
    G.Closed S ∨ G.HasBoundary S F := (isCut_iff.1 cut).2.2.2 S within

/-- A boundary of two or three edges, none of them a bridge, is a cut. -/
theorem isCut_of_no_bridge (nodup : F.Nodup) (size : F.length = 2 ∨ F.length = 3)
    (isBoundary : G.IsBoundary F) (noBridge : ∀ e ∈ F, ¬G.IsBoundary [e]) : G.IsCut F := by
  refine isCut_iff.2 ⟨nodup, by grind, isBoundary, fun T within => ?_⟩
  obtain ⟨S, has⟩ := isBoundary
  -- The edges of `F` cross either `T` or `S ^^^ T`, and neither has exactly one of them.
  have notOne X (within : ∀ e, G.Crosses X e → e ∈ F) : G.degree X ≠ 1 := fun one => by
    obtain ⟨e, only⟩ := List.length_eq_one_iff.1 ((length_boundary X).trans one)
    have bridge : G.HasBoundary X [e] := only ▸ hasBoundary X
    exact noBridge e (within e ((bridge e).2 (by simp))) ⟨X, bridge⟩
  unfold HasBoundary at has
  have sum : G.degree T + G.degree (S ^^^ T) ≤ G.degree S :=
    G.sum_degree_le [T, S ^^^ T] [S] (by grind)
  have := notOne T within
  have := notOne (S ^^^ T) (by grind)
  have := HasBoundary.degree has nodup
  have empty : G.degree T = 0 ∨ G.degree (S ^^^ T) = 0 := by omega
  simp only [degree_eq_zero] at empty
  refine empty.imp id fun closed e => ?_
  have := closed e
  grind

/-- A cut of one edge is a boundary of one edge. -/
theorem isCut_singleton : G.IsCut [e] ↔ G.IsBoundary [e] := by
  refine ⟨IsCut.isBoundary, fun isBoundary => isCut_iff.2 ⟨by simp, by simp, isBoundary, ?_⟩⟩
  grind [Closed, HasBoundary]

/-- An edge of a larger cut is not a bridge. -/
theorem IsCut.no_bridge (cut : G.IsCut F) (size : 2 ≤ F.length) (mem : e ∈ F) :
    ¬G.IsBoundary [e] := by
  rintro ⟨S, bridge⟩
  have one := bridge.degree (by simp)
  rcases cut.minimal (S := S) (by grind [HasBoundary]) with closed | whole
  · simp [degree_eq_zero.2 closed] at one
  · have := whole.degree cut.1
    grind

/-- A 2-cut is a boundary of two edges, of which one, and so the other, is not a bridge. -/
theorem isCut_pair : G.IsCut [e, f] ↔ e ≠ f ∧ G.IsBoundary [e, f] ∧ ¬G.IsBoundary [e] := by
  constructor
  · exact fun cut => ⟨by simpa using cut.1, cut.isBoundary, cut.no_bridge (by simp) (by simp)⟩
  · rintro ⟨differ, ⟨S, has⟩, noBridge⟩
    have : ¬G.IsBoundary [f] := fun ⟨T, bridge⟩ => noBridge ⟨S ^^^ T, by grind [HasBoundary]⟩
    exact isCut_of_no_bridge (by simpa) (by simp) ⟨S, has⟩ (by grind)

/-- The order of a cut's edges does not matter. -/
theorem IsCut.perm {F'} (cut : G.IsCut F) (perm : F.Perm F') : G.IsCut F' := by
  simp only [isCut_iff, IsBoundary, HasBoundary, ← perm.mem_iff, ← perm.nodup_iff] at cut ⊢
  exact ⟨cut.1, fun nil => cut.2.1 (nil ▸ perm).eq_nil, cut.2.2⟩

/-- A 2-cut can be read in either order. -/
theorem IsCut.swap (cut : G.IsCut [e, f]) : G.IsCut [f, e] := cut.perm (.swap ..)

end Graph
