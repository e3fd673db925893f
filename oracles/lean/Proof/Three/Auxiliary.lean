import Proof.Three.Components
import Proof.Theorem1

/-!
# Step F. The auxiliary edges are right

A listed cycle passes each class at most once. So two of its edges that meet one class at different
vertices are neighbours on the cycle, with a gap between them.
-/

open Classical Graph

namespace Certificate.ValidThree

variable {c : Certificate} {G : Graph} {cycle : List Nat} (valid : c.ValidThree G)
include valid

/-- A cycle enters each class at most once. -/
theorem enters_once {a b} (isCycle : cycle ∈ c.cycles) (ha : a ∈ cycle) (hb : b ∈ cycle)
    (same : c.label (G.head a) = c.label (G.head b)) : a = b := by
  -- Tree arcs climb, so the lowest class is entered by the closing arc, and by no other.
  obtain ⟨lowest, mem, least⟩ := List.exists_least (fun a => c.level (c.label (G.head a))) ha
  have higher {a} (mem : a ∈ cycle) (isTree : a ∈ c.treeArcs) :
      c.level (c.label (G.head lowest)) < c.level (c.label (G.head a)) := by
    obtain ⟨turn, hturn, rfl⟩ := exists_turn_before mem
    have := least turn.1 (mem_of_mem_turns hturn).1
    grind [valid.closes cycle isCycle turn hturn, valid.tree_climbs _ isTree]
  cases (tree_or_closing isCycle mem).resolve_left fun isTree => Int.lt_irrefl _ (higher mem isTree)
  rcases tree_or_closing isCycle ha with treeA | rfl <;>
    rcases tree_or_closing isCycle hb with treeB | rfl
  · exact Forest.eq_of_head (F := valid.tree) treeA treeB same
  · exact absurd (same ▸ higher ha treeA) (Int.lt_irrefl _)
  · exact absurd (same ▸ higher hb treeB) (Int.lt_irrefl _)
  · rfl

/-- Each end of an edge of a cycle belongs to a turn. -/
theorem exists_turn {e x w} (mem : e ∈ edgeIds cycle) (isCycle : cycle ∈ c.cycles)
    (joins : G.Joins e x w) :
    ∃ turn ∈ turns cycle, c.label (G.head turn.1) = c.label x ∧
      (turn.1 / 2 = e ∧ G.head turn.1 = x ∨ turn.2 / 2 = e ∧ G.tail turn.2 = x) := by
  obtain ⟨a, ha, rfl⟩ := List.mem_map.1 mem
  rcases (valid.joins (listed_of_cycle isCycle ha)).unique joins with ⟨rfl, _⟩ | ⟨_, rfl⟩
  · obtain ⟨turn, hturn, rfl⟩ := exists_turn_before ha
    exact ⟨turn, hturn, valid.closes cycle isCycle turn hturn, .inr ⟨rfl, rfl⟩⟩
  · obtain ⟨turn, hturn, rfl⟩ := exists_turn_after ha
    exact ⟨turn, hturn, rfl, .inl ⟨rfl, rfl⟩⟩

/-- Each arc of a cycle starts in the component in which the one before it ends. -/
theorem turn_connected {turn} (isCycle : cycle ∈ c.cycles) (mem : turn ∈ turns cycle) :
    G.Connected 3 (G.head turn.1) (G.tail turn.2) :=
  have ⟨before, after⟩ := mem_of_mem_turns mem
  valid.not_merged (valid.ends_lt (valid.joins (listed_of_cycle isCycle before)).symm)
    (valid.ends_lt (valid.joins (listed_of_cycle isCycle after)))
      (valid.closes cycle isCycle turn mem)

/-- Theorem 1 asks for each gap. -/
theorem prescribes_gap {gap} (mem : gap ∈ c.gaps G) : G.Prescribes gap := by
  obtain ⟨cycle, isCycle, turn, hturn, differ, rfl⟩ := mem_gaps.1 mem
  have ⟨before, after⟩ := mem_of_mem_turns hturn
  have listed := listed_of_cycle isCycle before
  have listed' := listed_of_cycle isCycle after
  have closes := valid.closes cycle isCycle turn hturn
  have : turn.1 / 2 ≠ turn.2 / 2 := by
    grind [valid.eq_of_edge listed listed', valid.label_ne listed]
  exact {
    isCut := valid.twoCut_iff.2 ⟨this, cycle, isCycle, List.mem_map_of_mem before,
      List.mem_map_of_mem after⟩
    meets_x := ⟨_, (valid.joins listed).symm⟩
    meets_y := ⟨_, valid.joins listed'⟩
    differ
    connected := valid.turn_connected isCycle hturn }

/-- Each edge that Theorem 1 asks for is a gap. -/
theorem gap_of_prescribes {a} (prescribed : G.Prescribes a) :
    a ∈ c.gaps G ∨ a.reverse ∈ c.gaps G := by
  obtain ⟨x, y, e, f⟩ := a
  obtain ⟨cut, ⟨_, meetsX⟩, ⟨_, meetsY⟩, differ, connected⟩ := prescribed
  obtain ⟨_, cycle, isCycle, he, hf⟩ := valid.twoCut_iff.1 cut
  obtain ⟨turn, hturn, classX, atX⟩ := valid.exists_turn he isCycle meetsX
  obtain ⟨turn', hturn', classY, atY⟩ := valid.exists_turn hf isCycle meetsY
  have once := (turns_map_fst cycle).nodup_iff.2 (valid.nodup_cycle isCycle)
  cases List.eq_of_nodup_map once hturn hturn'
    (valid.enters_once isCycle (mem_of_mem_turns hturn).1 (mem_of_mem_turns hturn').1
      (by rw [classX, classY, valid.not_split connected]))
  have := (mem_gaps (G := G)).2 ∘ fun differ => ⟨cycle, isCycle, turn, hturn, differ, rfl⟩
  grind [AuxiliaryEdge.reverse]

/-- The listed auxiliary edges are those that Theorem 1 asks for. -/
theorem hasAuxiliaryEdges : G.HasAuxiliaryEdges c.auxiliary := by
  rw [valid.auxiliary_eq]
  refine hasAuxiliaryEdges_iff.2
    ⟨?_, fun gap mem => ⟨valid.prescribes_gap mem, fun mem' => ?_⟩,
      fun _ => valid.gap_of_prescribes⟩
  · -- The gaps have different edges after them.
    have afters : (c.cycles.flatMap turns).map (·.2) = c.cycles.flatten := by
      simp [List.map_flatMap, turns_map_snd]
    have nodup := valid.listed_once.sublist ((List.sublist_append_right ..).map _)
    rw [← afters, List.map_map] at nodup
    refine List.nodup_of_map (f := (·.f)) ?_
    rw [gaps, List.map_map]
    exact nodup.sublist (List.filter_sublist.map _)
  · -- An arc would otherwise start where it ends.
    obtain ⟨_, isCycle, turn, hturn, _, rfl⟩ := mem_gaps.1 mem
    obtain ⟨_, isCycle', turn', hturn', _, same⟩ := mem_gaps.1 mem'
    have listed := listed_of_cycle isCycle (mem_of_mem_turns hturn).1
    have := valid.eq_of_edge listed (listed_of_cycle isCycle' (mem_of_mem_turns hturn').2)
    grind [AuxiliaryEdge.reverse, valid.label_ne listed]

/-- The checker's union is the one of the specification. -/
theorem union_eq : c.union G = G.union c.auxiliary := by
  suffices G.edges.filter c.isKept = G.edges.filter fun (u, v) => u ≠ v ∧ G.Connected 3 u v by
    simp only [union, Graph.union, Graph.filter, this]
    congr
    grind
  refine Array.toList_inj.1 ?_
  simp only [Array.toList_filter]
  refine List.filter_congr fun (u, v) mem => ?_
  obtain ⟨e, found⟩ := Array.getElem?_of_mem (Array.mem_toList_iff.1 mem)
  have := valid.hasComponents u (valid.ends_lt (.inl found)) v (valid.ends_lt (.inr found))
  grind [isKept]

end Certificate.ValidThree
