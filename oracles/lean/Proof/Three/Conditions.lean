import Checker
import Proof.Menger
import Proof.Forest

/-!
# What conditions 1 to 9 say

`ValidThree` restates what the checker tests, free of its tables. The later steps use only that.
-/

/-- A group of conditions has no failure if they all hold, and the rest has none. -/
theorem failing_eq_nil {conditions rest} : failing conditions rest = [] ↔
    (∀ condition ∈ conditions, condition.2 = true) ∧ rest () = [] := by
  unfold failing
  split
  · grind
  · simp only [List.map_eq_nil_iff, List.filter_eq_nil_iff]
    grind

/-- What `climbApart` decides. -/
theorem climbApart_iff {size arcs tail head level} : climbApart size arcs tail head level ↔
    ((arcs.map head).Nodup ∧ ∀ a ∈ arcs, head a < size) ∧
      ∀ a ∈ arcs, level (tail a) < level (head a) := by
  simp [climbApart, distinctBelow_iff]

namespace Certificate

/-- The sum of the tags of those of the first `m` edges that pass a test. -/
def tagSum (c : Certificate) (test : Nat → Bool) (m : Nat) : UInt64 :=
  ((List.range m).filter test).foldl (· + c.tag ·) 0

/-- Conditions 1 to 9 hold. -/
structure ValidThree (c : Certificate) (G : Graph) : Prop where
  -- 1. Format.
  k_range : 1 ≤ c.k ∧ c.k ≤ 4
  ends_lt : ∀ {e u v}, G.Joins e u v → u < G.n
  labels_size : c.labels.size = G.n
  label_lt : ∀ v < G.n, c.label v < c.nClasses
  class_nonempty : ∀ x < c.nClasses, ∃ v < G.n, c.label v = x
  cycle_length : ∀ cycle ∈ c.cycles, 2 ≤ cycle.length
  forest_lt : ∀ a ∈ c.forest, a / 2 < G.m
  -- 2. Listed edges.
  listed_once : (edgeIds c.listedArcs).Nodup
  listed_iff : ∀ e, e ∈ edgeIds c.listedArcs ↔ c.label (G.ends e).1 ≠ c.label (G.ends e).2
  -- 3. Closed cycles.
  closes : ∀ cycle ∈ c.cycles, ∀ turn ∈ turns cycle,
    c.label (G.head turn.1) = c.label (G.tail turn.2)
  -- 4. Tree arcs.
  tree_climbs : ∀ a ∈ c.treeArcs, c.level (c.label (G.tail a)) < c.level (c.label (G.head a))
  tree_heads : (c.treeArcs.map (c.label <| G.head ·)).Nodup
  -- 5. Auxiliary edges.
  auxiliary_eq : c.auxiliary = c.gaps G
  auxiliary_rows : c.auxiliaryEdges.length = c.auxiliaryCuts.length
  -- 6. Spanning forest.
  forest_climbs : ∃ level : Nat → Int, ∀ a ∈ c.forest, level (G.tail a) < level (G.head a)
  forest_heads : (c.forest.map G.head).Nodup
  forest_count : G.n + c.treeArcs.length = c.nClasses + c.forest.length
  -- 7. Balanced tags.
  balanced : ∀ v < G.n,
    c.tagSum (fun e => (G.ends e).1 == v) G.m = c.tagSum (fun e => (G.ends e).2 == v) G.m
  -- 8. Nonzero tags.
  nonzero : ∀ e ∈ c.representatives G, c.tag e ≠ 0
  -- 9. Distinct tags.
  distinct : ((c.representatives G).map (magnitude <| c.tag ·)).Nodup

variable {c : Certificate} {G : Graph}

/-- Which edges are representatives. -/
theorem mem_representatives {e} : e ∈ c.representatives G ↔ e < G.m ∧ e ∉ edgeIds c.treeArcs := by
  simp +contextual only [representatives, List.mem_filter, List.mem_range, getD_tally,
    and_congr_right_iff, if_true, beq_iff_eq, List.count_eq_zero, implies_true]

/-- Which auxiliary edges are gaps. -/
theorem mem_gaps {gap} : gap ∈ c.gaps G ↔ ∃ cycle ∈ c.cycles, ∃ turn ∈ turns cycle,
    G.head turn.1 ≠ G.tail turn.2 ∧
      gap = ⟨G.head turn.1, G.tail turn.2, turn.1 / 2, turn.2 / 2⟩ := by
  simp only [gaps, List.mem_map, List.mem_filter, List.mem_flatMap]
  grind

/-- An accepted certificate meets conditions 1 to 9. -/
theorem Accepted.validThree (accepted : c.Accepted G) : c.ValidThree G := by
  simp only [Accepted, failures, failing_eq_nil, List.forall_mem_cons] at accepted
  obtain ⟨⟨one, -⟩, ⟨two, three, four, five, six, seven, eight, nine, -⟩, -⟩ := accepted
  simp only [check1Format, Bool.and_eq_true, decide_eq_true_eq, allBelow_iff, beq_iff_eq, tally_pos,
    Array.all_eq_true_iff_forall_mem, List.all_eq_true, and_assoc] at one
  obtain ⟨kLow, kHigh, ends, nLabels, labels, nonempty, -, arcs, -, -, -, lengths⟩ := one
  simp only [check2ListedEdges, Bool.and_eq_true, distinctBelow_iff, allBelow_iff, tally_pos,
    decide_eq_true_eq] at two
  simp only [check3ClosedCycles, List.all_eq_true, beq_iff_eq] at three
  simp only [check4TreeArcs, climbApart_iff] at four
  simp only [check5AuxiliaryEdges, Bool.and_eq_true, beq_iff_eq] at five
  simp only [check6SpanningForest, Bool.and_eq_true, climbApart_iff, beq_iff_eq] at six
  simp only [check7BalancedTags, beq_iff_eq] at seven
  exact {
    k_range := ⟨kLow, kHigh⟩
    ends_lt := fun joins => joins.elim
      (fun h => (ends _ (Array.mem_of_getElem? h)).1)
      (fun h => (ends _ (Array.mem_of_getElem? h)).2)
    labels_size := nLabels
    label_lt := labels
    class_nonempty := fun x h =>
      nLabels ▸ (Array.mem_iff_getD 0).1 (Array.mem_toList_iff.1 (nonempty x h).2)
    cycle_length := lengths
    forest_lt := fun a mem => by have := arcs a (by simp [mem]); omega
    listed_once := two.1.1
    listed_iff := fun e => by
      by_cases inRange : e < G.m
      · simpa [inRange] using two.2 e inRange
      · have : G.ends e = (0, 0) := dif_neg inRange
        simpa [this] using mt (two.1.2 e) inRange
    closes := fun cycle mem turn hturn => by
      by_cases same : G.head turn.1 = G.tail turn.2
      · rw [same]
      · exact three _ (mem_gaps.2 ⟨cycle, mem, turn, hturn, same, rfl⟩)
    tree_climbs := four.2
    tree_heads := four.1.1
    auxiliary_eq := by simp [auxiliary, five, List.zip_map', Function.comp_def]
    auxiliary_rows := by simp [five]
    forest_climbs := ⟨(Array.getD _ · 0), six.1.2⟩
    forest_heads := six.1.1.1
    forest_count := six.2
    balanced := fun v h => by simpa [getElem?_foldByKey, h, tagSum] using congrArg (·[v]?) seven
    nonzero := by simpa [check8NonzeroTags] using eight
    distinct := nodup_of_distinct nine }

end Certificate
