import Proof.Detours

/-!
# Theorem 1, for every multigraph

A set of vertices has at least as large a boundary in the input as its part within a component `K`
has in the union, and it can be extended beyond `K` so that the two are equal. By Menger's theorem,
the auxiliary subgraphs therefore keep the number of edge-disjoint paths. This is step G of
docs/certificate.md, without any certificate.
-/

open Classical

namespace Graph

variable {G : Graph} {auxiliary : List AuxiliaryEdge} {K S : VertexSet} {a : AuxiliaryEdge}
  {k u v w : Nat}

/-! ## The auxiliary edges -/

/-- An auxiliary edge can be read from either end. -/
theorem Prescribes.reverse (prescribed : G.Prescribes a) : G.Prescribes a.reverse :=
  let ⟨cut, meetsX, meetsY, differ, connected⟩ := prescribed
  ⟨cut.swap, meetsY, meetsX, differ.symm, connected.symm⟩

/-- Reading an auxiliary edge from the other end twice changes nothing. -/
@[simp, grind =] theorem _root_.AuxiliaryEdge.reverse_reverse : a.reverse.reverse = a := rfl

/-- The definition of `HasAuxiliaryEdges`, one edge at a time. -/
theorem hasAuxiliaryEdges_iff : G.HasAuxiliaryEdges auxiliary ↔
    auxiliary.Nodup ∧ (∀ a ∈ auxiliary, G.Prescribes a ∧ a.reverse ∉ auxiliary) ∧
      ∀ a, G.Prescribes a → a ∈ auxiliary ∨ a.reverse ∈ auxiliary := by
  have mem a : a ∈ auxiliary.map (·.reverse) ↔ a.reverse ∈ auxiliary :=
    ⟨by grind, fun h => List.mem_map.2 ⟨_, h, rfl⟩⟩
  have nodup (h : auxiliary.Nodup) : (auxiliary.map (·.reverse)).Nodup :=
    List.nodup_map h fun _ _ _ _ => congrArg AuxiliaryEdge.reverse
  simp only [HasAuxiliaryEdges, List.nodup_append, List.mem_append, mem]
  have := @Prescribes.reverse G
  clear mem
  grind

/-- Every graph has auxiliary edges, so the theorems about them are not empty. -/
theorem exists_auxiliary (G : Graph) : ∃ auxiliary, G.HasAuxiliaryEdges auxiliary := by
  -- Go through all pairs of arcs, and take each prescribed edge that is not there yet.
  have collect (candidates : List AuxiliaryEdge) : ∃ auxiliary : List AuxiliaryEdge,
      auxiliary.Nodup ∧ (∀ a ∈ auxiliary, G.Prescribes a ∧ a.reverse ∉ auxiliary) ∧
        ∀ a ∈ candidates, G.Prescribes a → a ∈ auxiliary ∨ a.reverse ∈ auxiliary := by
    induction candidates with
    | nil => exact ⟨[], by simp⟩
    | cons a _ ih =>
      obtain ⟨auxiliary, _⟩ := ih
      by_cases new : G.Prescribes a ∧ a ∉ auxiliary ∧ a.reverse ∉ auxiliary
      · have : a.reverse ≠ a := fun same => new.1.differ (congrArg (·.y) same)
        exact ⟨a :: auxiliary, by grind⟩
      · exact ⟨auxiliary, by grind⟩
  let arcs := List.range (2 * G.m)
  obtain ⟨auxiliary, nodup, sound, all⟩ :=
    collect (arcs.flatMap fun p => arcs.map fun q => ⟨G.tail p, G.tail q, p / 2, q / 2⟩)
  refine ⟨auxiliary,
    hasAuxiliaryEdges_iff.2 ⟨nodup, sound, fun a prescribed => all a ?_ prescribed⟩⟩
  obtain ⟨_, meetsX⟩ := prescribed.meets_x
  obtain ⟨_, meetsY⟩ := prescribed.meets_y
  obtain ⟨p, hp, tailP, _⟩ := meetsX.exists_arc
  obtain ⟨q, hq, tailQ, _⟩ := meetsY.exists_arc
  have := (joins_iff.1 meetsX).1
  have := (joins_iff.1 meetsY).1
  exact List.mem_flatMap.2 ⟨p, List.mem_range.2 (by omega),
    List.mem_map.2 ⟨q, List.mem_range.2 (by omega), by rw [hp, hq, tailP, tailQ]⟩⟩

/-! ## Boundaries in the union -/

/-- The edges within components that cross `S`. -/
noncomputable def keptBoundary (G : Graph) (S : VertexSet) : List Nat :=
  (G.boundary S).filter fun e => G.Connected 3 (G.ends e).1 (G.ends e).2

/-- The auxiliary edges that cross `S`. -/
noncomputable def auxiliaryBoundary (auxiliary : List AuxiliaryEdge) (S : VertexSet) :
    List AuxiliaryEdge :=
  auxiliary.filter fun a => S a.x ≠ S a.y

/-- The degree of a set among some of the input's edges and the auxiliary edges. -/
theorem degree_filter_add (keep S) : ((G.filter keep).add auxiliary).degree S =
    (G.boundary S).countP (fun e => keep (G.ends e).1 (G.ends e).2) +
      (auxiliaryBoundary auxiliary S).length := by
  simp only [degree_eq_countP, add, filter, Array.toList_appendList, Array.toList_filter,
    List.countP_append, auxiliaryBoundary, ← List.countP_eq_length_filter, List.countP_map,
    boundary, List.countP_filter]
  rw [G.edges.toList_eq_map_getD (0, 0), List.countP_map]
  congr 1
  exact List.countP_congr (by grind [Crosses, ends])

/-- The degree of a set in the union. -/
theorem degree_union (S) : (G.union auxiliary).degree S =
    (G.keptBoundary S).length + (auxiliaryBoundary auxiliary S).length := by
  rw [union, degree_filter_add, keptBoundary, ← List.countP_eq_length_filter]
  congr 1
  exact List.countP_congr fun e mem => by grind [hasBoundary (G := G) S e, Crosses]

/-- Which edges within components cross the part of `S` in the component `K`. -/
theorem mem_keptBoundary (component : G.IsComponent K) {e} :
    e ∈ G.keptBoundary (S ∩ K) ↔ G.Crosses S e ∧ K (G.ends e).1 ∧ K (G.ends e).2 := by
  simp only [keptBoundary, List.mem_filter, ← hasBoundary (S ∩ K) e, Crosses]
  have := @component.mem_iff _ _ (G.ends e).1 (G.ends e).2
  have := @component.mem_iff _ _ (G.ends e).2 (G.ends e).1
  grind [Connected.symm]

namespace HasAuxiliaryEdges

variable (has : G.HasAuxiliaryEdges auxiliary)
include has

/-- Each listed auxiliary edge is prescribed. -/
theorem prescribes (mem : a ∈ auxiliary) : G.Prescribes a :=
  ((hasAuxiliaryEdges_iff.1 has).2.1 a mem).1

/-- Which auxiliary edges cross the part of `S` in the component `K`. -/
theorem mem_auxiliaryBoundary (component : G.IsComponent K) :
    a ∈ auxiliaryBoundary auxiliary (S ∩ K) ↔ a ∈ auxiliary ∧ K a.x ∧ S a.x ≠ S a.y := by
  simp only [auxiliaryBoundary, List.mem_filter]
  refine and_congr_right fun mem => ?_
  have connected := (has.prescribes mem).connected
  have := @component.mem_iff _ _ a.x a.y
  have := @component.mem_iff _ _ a.y a.x
  grind [connected.symm]

/-- Each edge of the union joins two different vertices of one component. -/
theorem of_mem_union (mem : (u, v) ∈ (G.union auxiliary).edges) : u ≠ v ∧ G.Connected 3 u v := by
  simp only [union, add, filter, ← Array.mem_toList_iff, Array.toList_appendList, List.mem_append,
    Array.toList_filter, List.mem_filter, List.mem_map] at mem
  rcases mem with kept | ⟨a, mem, ⟨⟩⟩
  · simpa using kept.2
  · exact ⟨(has.prescribes mem).differ, (has.prescribes mem).connected⟩

/-- The same, for an edge by its id. -/
theorem of_joins {e} (joins : (G.union auxiliary).Joins e u v) : u ≠ v ∧ G.Connected 3 u v := by
  rcases joins with h | h
  · exact has.of_mem_union (Array.mem_of_getElem? h)
  · exact (has.of_mem_union (Array.mem_of_getElem? h)).imp Ne.symm Connected.symm

/-- No edge of the union leaves a component. -/
theorem closed (component : G.IsComponent K) : (G.union auxiliary).Closed K := fun e crosses => by
  obtain ⟨u, v, joins, inside, outside⟩ := crosses_iff.1 crosses
  exact outside ((component.mem_iff inside).2 (has.of_joins joins).2)

/-- Each auxiliary edge that crosses has an edge of its own that crosses, in its detour. -/
theorem exists_crossings (component : G.IsComponent K) (S) : ∃ crossing : AuxiliaryEdge → Nat,
    let edges := G.keptBoundary (S ∩ K) ++ (auxiliaryBoundary auxiliary (S ∩ K)).map crossing
    edges.Nodup ∧ (∀ e ∈ edges, G.Crosses S e) ∧ ∀ a ∈ auxiliaryBoundary auxiliary (S ∩ K),
      G.Crosses S (crossing a) ∧ ∃ R u v, G.IsDetour K R a ∧ G.Joins (crossing a) u v ∧ R v := by
  have each a : ∃ g, a ∈ auxiliaryBoundary auxiliary (S ∩ K) →
      G.Crosses S g ∧ ∃ R u v, G.IsDetour K R a ∧ G.Joins g u v ∧ R v := by
    by_cases mem : a ∈ auxiliaryBoundary auxiliary (S ∩ K)
    · obtain ⟨mem, inK, apart⟩ := (has.mem_auxiliaryBoundary component).1 mem
      obtain ⟨R, detour⟩ := (has.prescribes mem).exists_detour component inK
      obtain ⟨g, crosses, u, v, rest⟩ := detour.exists_crosses apart
      exact ⟨g, fun _ => ⟨crosses, R, u, v, detour, rest⟩⟩
    · exact ⟨0, (absurd · mem)⟩
  obtain ⟨crossing, spec⟩ := axiomOfChoice each
  obtain ⟨nodup, once, _⟩ := hasAuxiliaryEdges_iff.1 has
  refine ⟨crossing, List.nodup_append.2 ⟨(nodup_boundary _).filter _, ?_, ?_⟩,
    List.forall_mem_append.2 ⟨fun _ kept => ((mem_keptBoundary component).1 kept).1,
      List.forall_mem_map.2 fun a mem => (spec a mem).1⟩, spec⟩
  · refine List.nodup_map (nodup.filter _) fun a ha b hb same => ?_
    obtain ⟨_, R, u, v, detour, joins, inside⟩ := spec a ha
    obtain ⟨_, R', u', v', detour', joins', inside'⟩ := spec b hb
    have : R v' := by
      have := joins.unique (same ▸ joins')
      have := detour.region.sealed _ v u joins.symm inside
      grind [detour'.region.outside]
    cases detour.region.unique detour'.region this inside'
    have := detour.unique detour'
    grind [auxiliaryBoundary]
  · intro e kept g mem same
    obtain ⟨a, ha, rfl⟩ := List.mem_map.1 mem
    obtain ⟨_, R, u, v, detour, joins, inside⟩ := spec a ha
    have := (mem_keptBoundary component).1 kept
    grind [joins_iff, detour.region.outside v inside]

/-- The union makes no boundary within a component larger. -/
theorem degree_union_le (component : G.IsComponent K) (S) :
    (G.union auxiliary).degree (S ∩ K) ≤ G.degree S := by
  obtain ⟨_, nodup, cross, _⟩ := has.exists_crossings component S
  simpa [degree_union] using le_degree nodup cross

/-- The union makes no boundary within a component smaller: a set can be extended over the regions
so that only an edge of a detour is added, and only for an auxiliary edge that crosses. -/
theorem exists_extension (component : G.IsComponent K) (S : VertexSet) :
    ∃ S' : VertexSet, (∀ v, K v → S' v = S v) ∧
    G.degree S' ≤ (G.union auxiliary).degree (S ∩ K) := by
  -- Take in the regions that are attached only to `S`.
  let Held R := ∀ e x, G.Attaches K R e x → S x
  let S' := S ∩ K ∪ fun v => ∃ R, G.IsRegion K R ∧ R v ∧ Held R
  have onK v (mem : K v) : S' v = S v := propext
    ⟨(·.elim (·.1) fun ⟨_, region, inR, _⟩ => absurd mem (region.outside v inR)), (.inl ⟨·, mem⟩)⟩
  have onRegion R v (region : G.IsRegion K R) (mem : R v) : S' v ↔ Held R := by
    refine ⟨?_, fun held => .inr ⟨R, region, mem, held⟩⟩
    rintro (⟨_, inK⟩ | ⟨_, other, mem', held⟩)
    · exact absurd inK (region.outside v mem)
    · exact other.unique region mem' mem ▸ held
  let inner (a : AuxiliaryEdge) := if S a.x then a.e else a.f
  refine ⟨S', onK, Nat.le_trans (degree_le (F := G.keptBoundary (S ∩ K) ++
    (auxiliaryBoundary auxiliary (S ∩ K)).map inner) fun e crosses => ?_) (by simp [degree_union])⟩
  clear_value S'
  obtain ⟨x, w, joins, inside, outside⟩ := crosses_iff.1 crosses
  have inK : K x := by
    false_or_by_contra
    obtain ⟨R, region, mem⟩ := component.exists_region ‹¬K x›
    have held := (onRegion R x region mem).1 inside
    rcases region.sealed e x w joins mem with inR | inK
    · exact outside ((onRegion R w region inR).2 held)
    · exact outside (onK w inK ▸ held e w ⟨inK, x, joins.symm, mem⟩)
  by_cases other : K w
  · exact List.mem_append_left _ ((mem_keptBoundary component).2 (by
      grind [joins.crosses S, joins_iff]))
  obtain ⟨R, region, mem⟩ := component.exists_region other
  obtain ⟨f, y, leaves, apart⟩ : ∃ f y, G.Attaches K R f y ∧ ¬S y := by
    simpa [Held, onRegion R w region mem] using outside
  have inS : S x := onK x inK ▸ inside
  have detour : G.IsDetour K R ⟨x, y, e, f⟩ := ⟨region, ⟨inK, w, joins, mem⟩, leaves, by grind⟩
  refine List.mem_append_right _ (List.mem_map.2 ?_)
  simp only [has.mem_auxiliaryBoundary component]
  rcases (hasAuxiliaryEdges_iff.1 has).2.2 _ (detour.prescribes component) with listed | listed
  · exact ⟨_, ⟨listed, inK, by grind⟩, by simp [inner, inS]⟩
  · exact ⟨_, ⟨listed, leaves.1, by grind [AuxiliaryEdge.reverse]⟩,
      by simp [inner, AuxiliaryEdge.reverse, apart]⟩

/-- The part of a set within a component has no larger a boundary in the union than the set. -/
theorem degree_inter_le (component : G.IsComponent K) (S) :
    (G.union auxiliary).degree (S ∩ K) ≤ (G.union auxiliary).degree S :=
  degree_mono fun e => by grind [has.closed component e, Crosses]

/-! ## The theorems -/

/-- The union has as many edge-disjoint paths within a component as the input. -/
theorem union_connected (together : G.Connected 3 u v) :
    (G.union auxiliary).Connected k u v ↔ G.Connected k u v := by
  obtain ⟨K, component, hu⟩ := G.exists_component u
  have hv := (component.mem_iff hu).2 together
  simp only [connected_iff]
  constructor <;> intro wide S apart
  · exact Nat.le_trans (wide (S ∩ K) (by grind)) (has.degree_union_le component S)
  · obtain ⟨S', agrees, le⟩ := has.exists_extension component S
    have := wide S' (by grind)
    have := has.degree_inter_le component S
    omega

/-- So a set that divides a component has a boundary of three edges or more in the union too. -/
theorem three_le (together : G.Connected 3 u v) (apart : S u ≠ S v) :
    3 ≤ (G.union auxiliary).degree S :=
  connected_iff.1 ((has.union_connected together).2 together) S apart

/-- The union has no bridge and no 2-cut. -/
theorem solid : (G.union auxiliary).Solid := fun S => by
  refine (em _).imp_right fun positive => ?_
  obtain ⟨e, crosses⟩ := exists_crosses positive
  obtain ⟨u, v, joins, _⟩ := crosses_iff.1 crosses
  exact has.three_le (has.of_joins joins).2 (by grind)

/-- The connected components of the union are the 3-edge-connected components of the input. -/
theorem union_connected_one : (G.union auxiliary).Connected 1 u v ↔ G.Connected 3 u v := by
  refine ⟨fun connected => ?_, fun three => (has.union_connected three).2 (three.mono (by omega))⟩
  obtain ⟨K, component, hu⟩ := G.exists_component u
  have := connected.same_side_of_closed (has.closed component)
  exact (component.mem_iff hu).1 (this ▸ hu)

/-- From k = 3 on, the union has the components of the input. -/
theorem union_connected_of_three_le (three : 3 ≤ k) :
    (G.union auxiliary).Connected k u v ↔ G.Connected k u v :=
  ⟨fun h => (has.union_connected (has.union_connected_one.1 (h.mono (by omega)))).1 h,
    fun h => (has.union_connected (h.mono three)).2 h⟩

/-- An auxiliary subgraph has as many edge-disjoint paths as the input. -/
theorem subgraph_connected (hu : G.Connected 3 w u) (hv : G.Connected 3 w v) :
    (G.subgraph auxiliary w).Connected k u v ↔ G.Connected k u v := by
  obtain ⟨K, component, hw⟩ := G.exists_component w
  have inK v := @component.mem_iff _ _ w v hw
  have same S : (G.subgraph auxiliary w).degree S = (G.union auxiliary).degree (S ∩ K) := by
    simp only [degree_eq_countP, subgraph, filter, Array.toList_filter, List.countP_filter]
    refine List.countP_congr fun (x, y) mem => ?_
    have connected := (has.of_mem_union (Array.mem_toList_iff.1 mem)).2
    have : G.Connected 3 w x ↔ G.Connected 3 w y := ⟨(·.trans connected), (·.trans connected.symm)⟩
    grind
  rw [← has.union_connected (hu.symm.trans hv), connected_iff, connected_iff]
  simp only [same]
  exact ⟨fun wide S apart => Nat.le_trans (wide S apart) (has.degree_inter_le component S),
    fun wide S apart => wide _ (by grind)⟩

/-- Theorem 1, whichever edges between components are left in the graph. -/
theorem theorem_1 {keep : Nat → Nat → Prop} (keeps : ∀ x y, x ≠ y → G.Connected 3 x y → keep x y) :
    ((G.filter keep).add auxiliary).Connected 3 u v ↔ G.Connected 3 u v := by
  constructor
  · -- No auxiliary edge crosses a set that two edges cut off.
    refine fun connected => connected_iff.2 fun S apart => Nat.le_of_not_lt fun small => ?_
    have none : auxiliaryBoundary auxiliary S = [] := List.filter_eq_nil_iff.2 fun a mem => by
      simp [(has.prescribes mem).connected.same_side small]
    have wide := connected_iff.1 connected S apart
    rw [degree_filter_add, none] at wide
    have := Nat.le_trans wide List.countP_le_length
    grind [length_boundary]
  · refine fun connected => connected_iff.2 fun S apart => ?_
    refine Nat.le_trans (has.three_le connected apart) ?_
    simp only [union, degree_filter_add, Nat.add_le_add_iff_right]
    exact List.countP_mono_left (by grind)

end HasAuxiliaryEdges

end Graph
