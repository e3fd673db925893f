import Proof.Four.Pieces

/-!
# Step D. No node merges two components

Take a smallest set in a piece that three segments cut off, with a real vertex and without the
exception. Every good arc of its earliest vertex leaves the set. Without that vertex, the set would
have no larger a boundary, and that leads to a contradiction in each case.
-/

open Classical

namespace Graph

variable (P : Graph) (X : VertexSet) (x : Nat)

/-- How many arcs of `x` lead out of `X`. -/
noncomputable def leaving : Nat := (P.arcsFrom x).countP fun a => ¬X (P.head a)

/-- How many arcs of `x` lead into `X`. -/
noncomputable def staying : Nat := (P.arcsFrom x).countP fun a => X (P.head a)

/-- Each arc does one or the other. -/
theorem staying_add_leaving : P.staying X x + P.leaving X x = (P.arcsFrom x).length := by
  simp [staying, leaving, (P.arcsFrom x).length_eq_countP_add_countP fun a => X (P.head a)]

variable {P X x}

/-- Which arcs leave a vertex. -/
theorem mem_arcsFrom {a} : a ∈ P.arcsFrom x ↔ a / 2 < P.m ∧ P.tail a = x := by
  grind [arcsFrom]

/-- How the boundary changes when a vertex is taken out of a set, in a graph without self-loops. -/
theorem degree_without (loopless : ∀ {e u v}, P.Joins e u v → u ≠ v) (mem : X x) :
    P.degree (X \ single x) + P.leaving X x = P.degree X + P.staying X x ∧
    P.leaving X x ≤ P.degree X := by
  have differ : ∀ e ∈ List.range P.m, (P.ends e).1 ≠ (P.ends e).2 := fun e h =>
    loopless (joins_ends (List.mem_range.1 h))
  have half e : (2 * e + 1) / 2 = e := by omega
  simp only [degree, leaving, staying, arcsFrom, List.countP_filter, List.countP_range_double]
  generalize List.range P.m = edges at differ
  induction edges with
  | nil => simp
  | cons e edges ih =>
    have ih := ih fun e h => differ e (by simp [h])
    have differ := differ e (by simp)
    simp only [List.countP_cons]
    simp only [tail, head, half, Crosses] at ih ⊢
    by_cases X (P.ends e).1 <;> by_cases X (P.ends e).2 <;> grind (splits := 30)

end Graph

namespace Certificate

open Graph

variable {c : Certificate} {U : Graph} {X : VertexSet} {node u v x : Nat}

/-- `x` is in `X`, and no vertex of `X` is earlier. -/
def IsEarliest (c : Certificate) (X : VertexSet) (x : Nat) : Prop :=
  X x ∧ ∀ v, X v → c.rank x ≤ c.rank v

/-- A set in a piece has an earliest vertex. -/
theorem Within.exists_earliest (within : c.Within node X) (mem : X v) : ∃ x, c.IsEarliest X x := by
  have listed v : v ∈ (List.range c.nVertices).filter (X ·) ↔ X v := by
    simpa using fun h => (within v h).1
  obtain ⟨x, hx, least⟩ := List.exists_least c.rank ((listed v).2 mem)
  exact ⟨x, (listed x).1 hx, fun v h => least v ((listed v).2 h)⟩

/-- A set in a piece stays there without one of its vertices. -/
theorem Within.without (within : c.Within node X) (x) : c.Within node (X \ single x) :=
  fun v h => within v h.1

/-- To prove something of all sets in a piece, assume it of each with a vertex less. -/
theorem Within.induction {motive : VertexSet → Prop} (within : c.Within node X)
    (step : ∀ X, c.Within node X → (∀ x, X x → motive (X \ single x)) → motive X) : motive X := by
  induction size : (List.range c.nVertices).countP (X ·) using Nat.strongRecOn generalizing X with
  | _ _ ih =>
    refine step X within fun x mem => ih _ (size ▸ ?_) (within.without x) rfl
    exact List.countP_lt (by grind) (List.mem_range.2 (within x mem).1) (by simp) (by simpa)

namespace ValidFour

variable (valid : c.ValidFour U)
include valid

/-- `degree_without`, for the pieces. -/
theorem degree_without (mem : X x) : let P := c.segments U
    P.degree (X \ single x) + P.leaving X x = P.degree X + P.staying X x ∧
    P.leaving X x ≤ P.degree X :=
  Graph.degree_without (fun joins => (valid.segment_ends joins).1) mem

/-- At most three arcs leave a stand-in. -/
theorem arcs_of_standIn (inPiece : c.piece node x) (standIn : c.n ≤ x) :
    ((c.segments U).arcsFrom x).length ≤ 3 := by
  have none : (c.segments U).staying (single x) x = 0 := List.countP_eq_zero.2 fun a mem => by
    have ⟨inRange, tail⟩ := mem_arcsFrom.1 mem
    grind [(valid.segment_ends (joins_arc inRange)).1]
  have := (valid.degree_without (X := single x) rfl).2
  have := staying_add_leaving (c.segments U) (single x) x
  have := valid.degree_standIn inPiece standIn
  omega

/-- The flow of an arc of the earliest vertex cannot have its sources in the set. -/
theorem no_flow {a} (small : (c.segments U).degree X ≤ 3) (earliest : c.IsEarliest X x)
    (mem : a ∈ (c.segments U).arcsFrom x) (sources : x < c.n ∨ X ((c.segments U).head a)) :
    ¬(c.pieces U).hasFlow a := fun hasFlow => by
  obtain ⟨paths, flow⟩ := valid.flow a hasFlow
  have := (mem_arcsFrom.1 mem).2
  have := flow.four_le (X := X) (by grind [IsEarliest]) (by grind [IsEarliest])
  omega

/-- So each good arc of the earliest vertex leaves the set. -/
theorem good_leaves {a} (small : (c.segments U).degree X ≤ 3) (earliest : c.IsEarliest X x)
    (mem : a ∈ (c.segments U).arcsFrom x) (good : c.isGood (c.pieces U) a) :
    ¬X ((c.segments U).head a) := fun inside => by
  have := valid.no_flow small earliest mem (.inr inside)
  have := earliest.2 _ inside
  have := (mem_arcsFrom.1 mem).2
  grind [isGood, pieces_graph]

/-- So at least as many arcs leave as are good. -/
theorem nGood_le (within : c.Within node X) (small : (c.segments U).degree X ≤ 3)
    (earliest : c.IsEarliest X x) : c.nGood (c.pieces U) x ≤ (c.segments U).leaving X x := by
  rw [nGood, pieces_arcsFrom (within x earliest.1).1]
  exact List.countP_mono_left fun a mem good =>
    decide_eq_true (valid.good_leaves small earliest mem good)

/-- A set has a smaller boundary without a stand-in that has two arcs out of it. -/
theorem degree_without_standIn (within : c.Within node X) (mem : X x) (standIn : c.n ≤ x)
    (two : 2 ≤ (c.segments U).leaving X x) :
    (c.segments U).degree (X \ single x) < (c.segments U).degree X := by
  have := (valid.degree_without mem).1
  have := staying_add_leaving (c.segments U) X x
  have := valid.arcs_of_standIn (within x mem) standIn
  omega

/-- A real earliest vertex is the exception, unless three segments cut off the rest of the set too,
and that has a real vertex. -/
theorem isException_of_earliest (within : c.Within node X) (small : (c.segments U).degree X ≤ 3)
    (earliest : c.IsEarliest X x) (real : x < c.n)
    (rest : (c.segments U).degree (X \ single x) ≤ 3 → ∀ v < c.n, ¬(X \ single x) v) :
    c.isException (c.pieces U) x := by
  have good := valid.nGood_le within small earliest
  have ⟨change, leaving⟩ := valid.degree_without earliest.1
  have arcs := pieces_arcsFrom (U := U) (within x earliest.1).1
  simp only [isException, Bool.not_eq_true', Bool.or_eq_false_iff, arcs, List.any_eq_false,
    decide_eq_false_iff_not]
  refine ⟨⟨fun a mem => valid.no_flow small earliest mem (.inl real), by omega⟩, ?_⟩
  refine Bool.eq_false_iff.2 fun majority => ?_
  simp only [hasMajority, arcs, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, beq_iff_eq,
    List.any_eq_true, List.mem_filter, ← List.countP_eq_length_filter, pieces_graph] at majority
  have byPlace := staying_add_leaving (c.segments U) X x
  have byKind : let all := (c.segments U).arcsFrom x
      c.nGood (c.pieces U) x + all.countP (!c.isGood (c.pieces U) ·) = all.length := by
    simp [nGood, arcs, List.length_eq_countP_add_countP (c.isGood (c.pieces U))]
  -- More arcs leave than stay, so the rest would have a boundary of one or two segments.
  suffices (c.segments U).staying X x < (c.segments U).leaving X x by
    have := valid.solid_piece (within.without x)
    omega
  rcases majority.2 with most | ⟨tie, a, ⟨mem, notGood⟩, toReal⟩
  · omega
  have ⟨inRange, tail⟩ := mem_arcsFrom.1 mem
  have leaves : ¬X ((c.segments U).head a) := fun inside =>
    rest (by omega) _ toReal ⟨inside, tail ▸ (valid.segment_ends (joins_arc inRange)).1.symm⟩
  have : c.nGood (c.pieces U) x < (c.segments U).leaving X x := by
    rw [nGood, arcs]
    exact List.countP_lt
      (fun a mem good => decide_eq_true (valid.good_leaves small earliest mem good))
      mem (by simpa using notGood) (decide_eq_true leaves)
  omega

/-- A set that three segments cut off has no real vertex, unless it has the exception. -/
theorem no_real (within : c.Within node X) : (c.segments U).degree X ≤ 3 →
    (∀ v < c.n, X v → ¬c.isException (c.pieces U) v) → ∀ v < c.n, ¬X v := by
  apply within.induction (motive := fun X => (c.segments U).degree X ≤ 3 →
    (∀ v < c.n, X v → ¬c.isException (c.pieces U) v) → ∀ v < c.n, ¬X v)
  intro X within ih small noException w real mem
  have rest x (h : X x) small := ih x h small fun v real h => noException v real h.1
  have notReal x (earliest : c.IsEarliest X x) : ¬x < c.n := fun real =>
    noException x real earliest.1
      (valid.isException_of_earliest within small earliest real (rest x earliest.1))
  obtain ⟨x, earliest⟩ := within.exists_earliest mem
  have standIn := Nat.le_of_not_lt (notReal x earliest)
  rcases valid.standIns x (within x earliest.1).1 standIn with empty | two | last
  · exact empty w real ((within w mem).2.trans (within x earliest.1).2.symm)
  · have := valid.degree_without_standIn within earliest.1 standIn
      (Nat.le_trans two (valid.nGood_le within small earliest))
    exact rest x earliest.1 (by omega) w real ⟨mem, by grind⟩
  · -- All of the set has the last rank, so its real vertex is an earliest one too.
    exact notReal w ⟨mem, fun v h => Int.le_trans (last ▸ rank_le w) (earliest.2 v h)⟩ real

/-- No node merges two components. -/
theorem not_merged (hu : u < c.n) (hv : v < c.n) (same : c.node u = c.node v) :
    U.Connected 4 u v := by
  refine connected_iff.2 fun S apart => Nat.le_of_not_lt fun small => ?_
  obtain ⟨T, within, le, agrees⟩ := valid.exists_within (c.node v) S
  have inside := valid.no_real within (by omega)
  have outside := valid.no_real (within_rest (x := c.node v) (T := T))
    (by rw [valid.degree_rest within]; omega)
  have inPiece : c.piece (c.node v) u ∧ c.piece (c.node v) v := by grind [piece, nVertices]
  -- Each of the two parts has a real vertex, and so an exception.
  have parted : T u ≠ T v := by grind
  obtain ⟨x, hx, inT, exceptionX⟩ : ∃ x < c.n, T x ∧ c.isException (c.pieces U) x := by grind
  obtain ⟨y, hy, inRest, exceptionY⟩ :
      ∃ y < c.n, (c.piece (c.node v) \ T) y ∧ c.isException (c.pieces U) y := by
    false_or_by_contra
    have none := outside (by grind)
    grind [none u, none v]
  exact inRest.2 (valid.one_exception x hx y hy exceptionX exceptionY
    ((within x inT).2.trans inRest.1.2.symm) ▸ inT)

end ValidFour

end Certificate
