import Proof.Three.Cactus

/-!
# Step D. The graph has only the listed bridges and 2-cuts

As much of the tags leaves any set of vertices as enters it. So a bridge has the tag zero, and the
two edges of a 2-cut have equal tags up to sign. Conditions 8 and 9 allow no others.
-/

open Classical Graph

/-- A tag and its negative have the same magnitude. -/
theorem magnitude_neg (tag : UInt64) : magnitude (-tag) = magnitude tag := by
  simp only [magnitude, UInt64.neg_neg]
  congr 1
  simp only [min]
  grind

/-- Only zero has the magnitude of zero. -/
theorem eq_zero_of_magnitude {tag : UInt64} (same : magnitude tag = magnitude 0) : tag = 0 := by
  have zero : min tag (-tag) = 0 := UInt64.toNat_inj.1 same
  simp only [min] at zero
  grind

namespace Certificate

variable {c : Certificate} {G : Graph} {S : VertexSet} {e f : Nat}

/-- A sum of tags, one edge at a time. -/
theorem tagSum_succ (test m) :
    c.tagSum test (m + 1) = c.tagSum test m + if test m then c.tag m else 0 := by
  by_cases passes : test m <;> simp [tagSum, List.range_succ, List.filter_append, passes]

/-- The tag of an edge, with a sign for whether it leaves or enters `S`. -/
noncomputable def signedTag (c : Certificate) (G : Graph) (S : VertexSet) (e : Nat) : UInt64 :=
  (if S (G.ends e).1 then c.tag e else 0) - (if S (G.ends e).2 then c.tag e else 0)

namespace ValidThree

variable (valid : c.ValidThree G)
include valid

/-- Condition 7, added up over a set of vertices. -/
theorem balanced_set (S : VertexSet) :
    c.tagSum (fun e => S (G.ends e).1) G.m = c.tagSum (fun e => S (G.ends e).2) G.m := by
  let upTo (end_ : Nat → Nat) j m := c.tagSum (fun e => S (end_ e) ∧ end_ e < j) m
  have next end_ j m : upTo end_ (j + 1) m =
      upTo end_ j m + if S j then c.tagSum (end_ · == j) m else 0 := by
    induction m with
    | zero => simp [upTo, tagSum]
    | succ m ih => simp only [upTo, tagSum_succ] at ih ⊢; grind
  have all j (h : j ≤ G.n) : upTo (G.ends · |>.1) j G.m = upTo (G.ends · |>.2) j G.m := by
    induction j with
    | zero => simp [upTo]
    | succ j ih => rw [next, next, ih (by omega), valid.balanced j h]
  have whole end_ (inRange : ∀ e < G.m, end_ e < G.n) :
      upTo end_ G.n G.m = c.tagSum (fun e => S (end_ e)) G.m :=
    congrArg _ (List.filter_congr (by simp +contextual [inRange]))
  rw [← whole (G.ends · |>.1) fun e h => valid.ends_lt (joins_ends h),
    ← whole (G.ends · |>.2) fun e h => valid.ends_lt (joins_ends h).symm, all _ (Nat.le_refl _)]

/-- The signed tags of a boundary of one or two edges cancel. -/
theorem signed_sum (has : G.HasBoundary S [e, f]) :
    c.signedTag G S e + (if f ≠ e then c.signedTag G S f else 0) = 0 := by
  let outflow m := c.tagSum (fun e => S (G.ends e).1) m - c.tagSum (fun e => S (G.ends e).2) m
  have upTo m : outflow m = (if e < m then c.signedTag G S e else 0) +
      (if f < m ∧ f ≠ e then c.signedTag G S f else 0) := by
    induction m with
    | zero => simp [outflow, tagSum]
    | succ m ih =>
      have step : outflow (m + 1) = outflow m + c.signedTag G S m := by
        simp only [outflow, tagSum_succ, signedTag, decide_eq_true_eq]
        grind
      have : m ≠ e → m ≠ f → c.signedTag G S m = 0 := by grind [has m, signedTag, Crosses]
      rw [step, ih]
      clear step ih
      grind
  have := upTo G.m
  simpa [outflow, valid.balanced_set, lt_of_crosses ((has e).2 (by simp)),
    lt_of_crosses ((has f).2 (by simp))] using this.symm

/-- A bridge has the tag zero. -/
theorem tag_of_bridge (has : G.HasBoundary S [e]) : c.tag e = 0 := by
  have := valid.signed_sum (S := S) (e := e) (f := e) (by simpa [HasBoundary] using has)
  grind [has e, signedTag, Crosses]

/-- The two edges of a boundary have equal tags up to sign. -/
theorem tag_of_pair (has : G.HasBoundary S [e, f]) : magnitude (c.tag e) = magnitude (c.tag f) := by
  have sum := valid.signed_sum has
  have signed g (mem : g ∈ [e, f]) :
      c.signedTag G S g = c.tag g ∨ c.signedTag G S g = -c.tag g := by
    have := (has g).2 mem
    grind [signedTag, Crosses]
  have : c.tag e = c.tag f ∨ c.tag e = -c.tag f := by
    have := signed e (by simp)
    have := signed f (by simp)
    clear signed
    grind
  rcases this with same | same <;> simp [same, magnitude_neg]

/-- Every edge but a listed bridge has the tag of its representative, up to sign. -/
theorem exists_representative (inRange : e < G.m) (notBridge : e ∉ edgeIds c.bridgeArcs) :
    ∃ r ∈ c.representatives G, magnitude (c.tag e) = magnitude (c.tag r) ∧
      (r = e ∨ ∃ cycle ∈ c.cycles, e ∈ edgeIds cycle ∧ r ∈ edgeIds cycle) := by
  by_cases noTreeArc : e ∉ edgeIds c.treeArcs
  · exact ⟨e, mem_representatives.2 ⟨inRange, noTreeArc⟩, rfl, .inl rfl⟩
  obtain ⟨a, isTree, rfl⟩ := List.mem_map.1 (not_not.1 noTreeArc)
  obtain ⟨cycle, isCycle, opened⟩ :=
    (mem_treeArcs.1 isTree).resolve_left fun h => notBridge (List.mem_map_of_mem h)
  have ⟨last, notTree⟩ := valid.closing isCycle
  have listed := listed_of_cycle isCycle last
  refine ⟨_, mem_representatives.2 ⟨(joins_iff.1 (valid.joins listed)).1, fun mem => ?_⟩,
    valid.tag_of_pair (valid.closing_boundary isCycle opened), .inr ⟨cycle, isCycle,
      List.mem_map_of_mem (List.dropLast_subset _ opened), List.mem_map_of_mem last⟩⟩
  obtain ⟨b, hb, same⟩ := List.mem_map.1 mem
  exact notTree (valid.eq_of_edge (listed_of_tree hb) listed same ▸ hb)

/-- The bridges of the graph are the listed bridges. -/
theorem bridge_iff : G.IsBoundary [e] ↔ e ∈ edgeIds c.bridgeArcs := by
  constructor
  · rintro ⟨S, has⟩
    false_or_by_contra
    obtain ⟨r, mem, same, _⟩ :=
      valid.exists_representative (lt_of_crosses ((has e).2 (by simp))) ‹_›
    exact valid.nonzero r mem (eq_zero_of_magnitude (valid.tag_of_bridge has ▸ same.symm))
  · intro mem
    obtain ⟨a, bridge, rfl⟩ := List.mem_map.1 mem
    exact ⟨_, valid.bridge_boundary bridge⟩

/-- An edge of a listed cycle is not a bridge. -/
theorem cycle_no_bridge {cycle a} (isCycle : cycle ∈ c.cycles) (mem : a ∈ cycle) :
    ¬G.IsBoundary [a / 2] := fun isBridge => by
  obtain ⟨b, bridge, same⟩ := List.mem_map.1 (valid.bridge_iff.1 isBridge)
  exact valid.not_bridge isCycle mem
    (valid.eq_of_edge (List.mem_append_left _ bridge) (listed_of_cycle isCycle mem) same ▸ bridge)

/-- An edge is on only one listed cycle. -/
theorem cycle_of_edge {cycle cycle'} (isCycle : cycle ∈ c.cycles) (isCycle' : cycle' ∈ c.cycles)
    (mem : e ∈ edgeIds cycle) (mem' : e ∈ edgeIds cycle') : cycle = cycle' := by
  obtain ⟨a, ha, rfl⟩ := List.mem_map.1 mem
  obtain ⟨b, hb, same⟩ := List.mem_map.1 mem'
  cases valid.eq_of_edge (listed_of_cycle isCycle' hb) (listed_of_cycle isCycle ha) same
  exact valid.cycle_unique isCycle isCycle' ha hb

/-- The 2-cuts of the graph are the pairs of edges on one listed cycle. -/
theorem twoCut_iff :
    G.IsCut [e, f] ↔ e ≠ f ∧ ∃ cycle ∈ c.cycles, e ∈ edgeIds cycle ∧ f ∈ edgeIds cycle := by
  constructor
  · intro cut
    obtain ⟨differ, ⟨S, has⟩, _⟩ := isCut_pair.1 cut
    have represented g (mem : g ∈ [e, f]) := valid.exists_representative
      (lt_of_crosses ((has g).2 mem)) (mt valid.bridge_iff.2 (cut.no_bridge (by simp) mem))
    obtain ⟨r, hr, tagE, cycleE⟩ := represented e (by simp)
    obtain ⟨r', hr', tagF, cycleF⟩ := represented f (by simp)
    cases List.eq_of_nodup_map valid.distinct hr hr' (by rw [← tagE, ← tagF, valid.tag_of_pair has])
    clear represented
    grind [valid.cycle_of_edge]
  · rintro ⟨differ, cycle, isCycle, he, hf⟩
    obtain ⟨a, ha, rfl⟩ := List.mem_map.1 he
    obtain ⟨b, hb, rfl⟩ := List.mem_map.1 hf
    obtain ⟨_, has⟩ := valid.pair_boundary isCycle ha hb (by grind)
    exact isCut_pair.2 ⟨differ, ⟨_, has⟩, valid.cycle_no_bridge isCycle ha⟩

end ValidThree

end Certificate
