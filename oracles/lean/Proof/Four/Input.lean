import Proof.Four.Complete

/-!
# Step G. The tree gives every 3-cut of the input

A 3-cut of the input divides exactly one 3-edge-connected component. There it is a 3-cut of the
union, in which each edge outside the component is replaced by one in series with it.
-/

open Classical

namespace Graph

variable {G : Graph} {auxiliary : List AuxiliaryEdge} {K S T : VertexSet} {F F' : List Nat}
    {u v : Nat}

/-- `S` parts two 3-edge-connected vertices. -/
def DividesComponent (G : Graph) (S : VertexSet) : Prop := ∃ u v, G.Connected 3 u v ∧ S u ≠ S v

/-- `S` and `T` part the same pairs of 3-edge-connected vertices. -/
def Alike (G : Graph) (S T : VertexSet) : Prop := ∀ u v, G.Connected 3 u v → (S u = S v ↔ T u = T v)

/-- Sets with the same boundary are alike. -/
theorem alike_of_perm (first : (G.boundary S).Perm F) (second : (G.boundary T).Perm F) :
    G.Alike S T := by
  have closed : G.Closed (S ^^^ T) := fun e => by
    simp [(hasBoundary_iff_perm.2 first).1 e, (hasBoundary_iff_perm.2 second).1 e]
  exact fun u v connected => by grind [connected.same_side_of_closed closed]

/-- A set that divides a component has a boundary of three edges or more. -/
theorem DividesComponent.three_le (divides : G.DividesComponent S) : 3 ≤ G.degree S :=
  let ⟨_, _, connected, apart⟩ := divides
  connected_iff.1 connected S apart

/-- If it has three, they are a cut. -/
theorem DividesComponent.isCut (divides : G.DividesComponent S) (perm : (G.boundary S).Perm F)
    (three : F.length = 3) : G.IsCut F := by
  have ⟨has, nodup⟩ := hasBoundary_iff_perm.2 perm
  refine isCut_of_no_bridge nodup (.inr three) ⟨S, has⟩ fun e mem ⟨T, bridge⟩ => ?_
  obtain ⟨u, v, connected, apart⟩ := divides
  have := connected.same_side (S := T) (by simp [bridge.degree])
  have := connected.same_side (S := S ^^^ T) <|
    Nat.lt_of_le_of_lt (degree_le (F := F.erase e) (by grind [HasBoundary])) (by grind)
  grind

/-! ## Edges in series -/

/-- Being in series is symmetric. -/
theorem SameUpToSeries.symm (same : G.SameUpToSeries F F') : G.SameUpToSeries F' F := by
  obtain ⟨pairs, series, first, second⟩ := same
  exact ⟨pairs.map Prod.swap,
    List.forall_mem_map.2 fun pair mem => (series pair mem).imp Eq.symm IsCut.swap,
    by simpa [Function.comp_def], by simpa [Function.comp_def]⟩

/-- The order of the edges does not matter. -/
theorem SameUpToSeries.perm {E E'} (same : G.SameUpToSeries F F') (first : E.Perm F)
    (second : E'.Perm F') : G.SameUpToSeries E E' :=
  let ⟨pairs, series, left, right⟩ := same
  ⟨pairs, series, first.trans left, second.trans right⟩

/-- Edges that are the same up to series are equally many. -/
theorem SameUpToSeries.length_eq (same : G.SameUpToSeries F F') : F.length = F'.length := by
  obtain ⟨_, _, first, second⟩ := same
  simp [first.length_eq, second.length_eq]

/-- Three edges that divide a component can be replaced by edges in series with them. -/
theorem SameUpToSeries.exists_alike (same : G.SameUpToSeries F F') (divides : G.DividesComponent S)
    (perm : (G.boundary S).Perm F) (three : F.length = 3) :
    ∃ T, (G.boundary T).Perm F' ∧ G.Alike S T := by
  have length := same.length_eq
  obtain ⟨pairs, series, first, second⟩ := same
  -- Swap one pair after the other. `Odd T E` says that the edges that cross `T` are those that
  -- occur an odd number of times in `E`.
  let Odd T (E : List Nat) := ∀ e, G.Crosses T e ↔ E.count e % 2 = 1
  have swap : ∃ Z, Odd Z (pairs.map (·.1) ++ pairs.map (·.2)) ∧
      ∀ u v, G.Connected 3 u v → Z u = Z v := by
    clear first second
    induction pairs with
    | nil => exact ⟨fun _ => False, by simp [Odd, Crosses]⟩
    | cons pair pairs ih =>
      obtain ⟨Z, odd, whole⟩ := ih fun p h => series p (by simp [h])
      simp only [Odd, List.map_cons, List.count_append, List.count_cons] at odd ⊢
      rcases series pair (by simp) with same | cut
      · exact ⟨Z, fun e => by rw [odd, same]; omega, whole⟩
      obtain ⟨differ, ⟨Y, has⟩, _⟩ := isCut_pair.1 cut
      refine ⟨Z ^^^ Y, fun e => by rw [crosses_xor, odd, has e]; grind, fun u v connected => ?_⟩
      simp [whole u v connected, connected.same_side (S := Y) (by simp [has.degree cut.1])]
  obtain ⟨Z, odd, whole⟩ := swap
  have alike : G.Alike S (S ^^^ Z) := fun u v connected => by grind [whole u v connected]
  have ⟨has, nodup⟩ := hasBoundary_iff_perm.2 perm
  refine ⟨_, perm_boundary (fun e crosses => List.count_pos_iff.1 ?_) ?_, alike⟩
  · rw [crosses_xor, has e, odd e, List.count_append, ← first.count_eq, ← second.count_eq,
      nodup.count] at crosses
    grind
  · obtain ⟨u, v, connected, apart⟩ := divides
    exact length ▸ three ▸
      DividesComponent.three_le ⟨u, v, connected, mt (alike u v connected).2 apart⟩

/-- If three edges divide a component, the one in a detour is in series with its first edge. -/
theorem IsDetour.inSeries {R a g x w} (detour : G.IsDetour K R a) (component : G.IsComponent K)
    (three : G.degree S = 3) (apart : S a.x ≠ S a.y) (crosses : G.Crosses S g)
    (joins : G.Joins g x w) (inside : R w) : G.InSeries a.e g := by
  -- Put the whole detour on the side of `a.y`. Of its edges, only `a.e` crosses then.
  let T : VertexSet := fun v => if R v then S a.y else S v
  have ⟨inX, _, enters, inside'⟩ := detour.enters
  have ⟨inY, _, leaves, _⟩ := detour.leaves
  have outside := detour.region.outside
  let Touches e := R (G.ends e).1 ∨ R (G.ends e).2
  have after e : G.Crosses T e ↔ if Touches e then e = a.e else G.Crosses S e := by
    have := detour.hasBoundary e
    have := detour.ne
    have := (joins_iff.1 enters).2
    have := (joins_iff.1 leaves).2
    have := outside a.x
    have := outside a.y
    clear outside
    grind (splits := 30) [Crosses]
  have touches : Touches g ∧ Touches a.e := by grind [joins_iff]
  have wide := component.three_le (S := T) inX inY (by grind)
  clear_value T
  -- The boundary cannot have shrunk, so `g` was its only edge in the detour.
  have only e (crosses' : G.Crosses S e) (touches' : Touches e) : e = g := by
    false_or_by_contra
    have mem := G.hasBoundary S
    have := degree_le (G := G) (S := T) (F := a.e :: ((G.boundary S).erase g).erase e)
      (by grind [HasBoundary])
    have := length_boundary (G := G) S
    grind [HasBoundary]
  refine (em (a.e = g)).imp_right fun differ =>
    isCut_pair.2 ⟨differ, ⟨S ^^^ T, fun e => by grind⟩, ?_⟩
  exact (isCut_pair.1 (detour.prescribes component).isCut).2.2

/-! ## From the input to the union and back -/

/-- The boundary of `S` in the union, with the first edge of its 2-cut for each auxiliary edge. -/
noncomputable def inputBoundary (G : Graph) (auxiliary : List AuxiliaryEdge) (S : VertexSet) :
    List Nat :=
  G.keptBoundary S ++ (auxiliaryBoundary auxiliary S).map (·.e)

namespace HasAuxiliaryEdges

variable (has : G.HasAuxiliaryEdges auxiliary)
include has

/-- Three edges that divide a component are a 3-cut of its auxiliary subgraph, up to series. -/
theorem inputBoundary_series (component : G.IsComponent K) (three : G.degree S = 3) (hu : K u)
    (hv : K v) (apart : S u ≠ S v) : (G.union auxiliary).degree (S ∩ K) = 3 ∧
      G.SameUpToSeries (G.inputBoundary auxiliary (S ∩ K)) (G.boundary S) := by
  have connected := (component.mem_iff hu).1 hv
  have degree : (G.union auxiliary).degree (S ∩ K) = 3 :=
    Nat.le_antisymm (three ▸ has.degree_union_le component S)
      (has.three_le connected (by grind))
  obtain ⟨crossing, nodup, cross, spec⟩ := has.exists_crossings component S
  refine ⟨degree, (G.keptBoundary (S ∩ K)).map (fun e => (e, e)) ++
    (auxiliaryBoundary auxiliary (S ∩ K)).map (fun a => (a.e, crossing a)), ?_,
    by simp [inputBoundary, Function.comp_def], ?_⟩
  · refine List.forall_mem_append.2
      ⟨List.forall_mem_map.2 fun _ _ => .inl rfl, List.forall_mem_map.2 fun a mem => ?_⟩
    obtain ⟨crosses, R, _, _, detour, joins, inside⟩ := spec a mem
    exact detour.inSeries component three
      ((has.mem_auxiliaryBoundary component).1 mem).2.2 crosses joins inside
  · simp only [List.map_append, List.map_map, Function.comp_def, List.map_id']
    refine (List.perm_of_subset nodup (fun e mem => (hasBoundary S e).1 (cross e mem)) ?_).symm
    simp [length_boundary, three, ← degree_union, degree]

/-- Sets that are alike have the same boundary in each auxiliary subgraph. -/
theorem crosses_of_alike (alike : G.Alike S T) (component : G.IsComponent K) (e) :
    (G.union auxiliary).Crosses (S ∩ K) e ↔ (G.union auxiliary).Crosses (T ∩ K) e := by
  by_cases inRange : e < (G.union auxiliary).m
  · have := alike _ _ (has.of_joins (joins_ends inRange)).2
    grind [Crosses, has.closed component e]
  · exact iff_of_false (mt lt_of_crosses inRange) (mt lt_of_crosses inRange)

/-- A set with a boundary in an auxiliary subgraph divides its component. -/
theorem exists_apart {e} (component : G.IsComponent K)
    (crosses : (G.union auxiliary).Crosses (S ∩ K) e) : ∃ u v, K u ∧ K v ∧ S u ≠ S v :=
  ⟨((G.union auxiliary).ends e).1, ((G.union auxiliary).ends e).2, by
    grind [Crosses, has.closed component e]⟩

end HasAuxiliaryEdges

/-- Three edges divide at most one component, since two edges part any two components. -/
theorem divided_unique {K' u' v'} (component : G.IsComponent K) (component' : G.IsComponent K')
    (three : G.degree S = 3) (divided : K u ∧ K v ∧ S u ≠ S v)
    (divided' : K' u' ∧ K' v' ∧ S u' ≠ S v') : K = K' := by
  by_cases shared : K u'
  · exact funext fun w =>
      propext ((component.mem_iff shared).trans (component'.mem_iff divided'.1).symm)
  obtain ⟨X, small, holds, avoids⟩ := component.cutOff shared
  have := ((component'.mem_iff divided'.1).1 divided'.2.1).same_side (S := X) (by omega)
  have := component.three_le (S := S ∪ X) divided.1 divided.2.1 (by grind)
  have := component'.three_le (S := S ∩ X) divided'.1 divided'.2.1 (by grind)
  have := G.submodular S X
  omega

end Graph

namespace Certificate

open Graph

variable {c : Certificate} {G : Graph} {S T : VertexSet} {F : List Nat} {t t' : Nat}

namespace ValidThree

variable (valid : c.ValidThree G)
include valid

/-- A cactus has no 3-cut, so each 3-cut of the input divides a component. -/
theorem dividesComponent (cut : G.IsCut F) (three : F.length = 3) (has : G.HasBoundary S F) :
    G.DividesComponent S := by
  false_or_by_contra
  obtain ⟨classes, whole⟩ := valid.exists_classes (S := S) (by grind [DividesComponent])
  have same e : G.Crosses (c.ofClasses classes) e ↔ e ∈ F := by
    rw [← has e]
    exact crosses_congr fun _ u _ joins => by rw [whole u (valid.ends_lt joins)]
  obtain ⟨e, mem⟩ := List.exists_mem_of_length_eq_add_one three
  obtain ⟨a, listed, rfl⟩ := valid.listed_of_crosses ((same e).2 mem)
  rcases List.mem_append.1 listed with bridge | onCycle
  · exact cut.no_bridge (by omega) mem ⟨_, valid.bridge_boundary bridge⟩
  obtain ⟨cycle, isCycle, ha⟩ := List.mem_flatten.1 onCycle
  obtain ⟨b, hb, differ, crosses⟩ := valid.crosses_again isCycle ha ((same _).2 mem)
  obtain ⟨_, pair⟩ := valid.pair_boundary isCycle hb ha differ
  rcases cut.minimal (fun e h => by have := (pair e).1 h; grind) with closed | all
  · exact closed _ ((pair (a / 2)).2 (by simp))
  · have := all.degree cut.1 ▸ degree_le (pair · |>.1)
    simp [three] at this

/-- `inputIds` turns a boundary in the union into edges of the input. -/
theorem map_inputIds (S) : ((G.union c.auxiliary).boundary S).map ((c.inputIds G).getD · 0) =
    G.inputBoundary c.auxiliary S := by
  -- List each edge of the union as its input id and its ends.
  let kept := (List.range G.m).filter fun e => c.isKept (G.ends e)
  let edges := kept.map (fun e => (e, G.ends e)) ++ c.auxiliary.map fun a => (a.e, a.x, a.y)
  have ids : c.inputIds G = edges.map (·.1) := by simp [inputIds, edges, kept, Function.comp_def]
  have ends : G.union c.auxiliary = ⟨G.n, (edges.map (·.2)).toArray⟩ := by
    rw [← valid.union_eq, union, add]
    congr 1
    refine Array.toList_inj.1 ?_
    simp only [Array.toList_appendList, Array.toList_filter]
    rw [G.edges.toList_eq_map_getD (0, 0), List.filter_map]
    simp [edges, kept, Function.comp_def, m, Graph.ends]
  have general (edges : List (Nat × Nat × Nat)) :
      (Graph.boundary ⟨G.n, (edges.map (·.2)).toArray⟩ S).map ((edges.map (·.1)).getD · 0) =
        (edges.filter fun edge => S edge.2.1 ≠ S edge.2.2).map (·.1) := by
    conv =>
      rhs
      rw [← List.toList_toArray (as := edges), Array.toList_eq_map_getD _ (0, 0, 0),
        List.filter_map, List.map_map]
    simp only [boundary, m, List.size_toArray, List.length_map]
    rw [List.filter_congr
      (q := (fun edge => decide (S edge.2.1 ≠ S edge.2.2)) ∘ (edges.toArray.getD · (0, 0, 0)))
      (by simp +contextual [Crosses, Graph.ends])]
    exact List.map_congr_left (by simp +contextual)
  rw [ids, ends, general]
  simp only [edges, kept, List.filter_append, List.map_append, List.filter_map, List.map_map,
    Function.comp_def, List.map_id', inputBoundary, keptBoundary, boundary, List.filter_filter,
    auxiliaryBoundary]
  congr 1
  refine List.filter_congr fun e mem => ?_
  have joins := joins_ends (List.mem_range.1 mem)
  have := valid.hasComponents _ (valid.ends_lt joins) _ (valid.ends_lt joins.symm)
  grind [isKept, Crosses]

end ValidThree

/-- Within some component, `S` has the boundary of the cut `t` of the tree. -/
def Shows (c : Certificate) (G : Graph) (S : VertexSet) (t : Nat) : Prop :=
  ∃ K, G.IsComponent K ∧ ∀ e,
    (G.union c.auxiliary).Crosses (S ∩ K) e ↔
      (G.union c.auxiliary).Crosses (c.subtree (c.lower t)) e

/-- Conditions 1 to 9 and 13 to 25 hold. -/
structure ValidAll (c : Certificate) (G : Graph) : Prop where
  three : c.ValidThree G
  tree : c.ValidCutTree (G.union c.auxiliary)

namespace ValidAll

variable (valid : c.ValidAll G)
include valid

/-- A cut of the tree has three input edges. -/
theorem length_cutIds (inRange : t < c.nCuts) : (c.cutIds G t).length = 3 := by
  simp [cutIds, valid.tree.length_cutEdges inRange]

/-- Sets that are alike show the same cuts. -/
theorem shows_of_alike (shows : c.Shows G S t) (alike : G.Alike S T) : c.Shows G T t :=
  let ⟨K, component, same⟩ := shows
  ⟨K, component, fun e =>
    (valid.three.hasAuxiliaryEdges.crosses_of_alike alike component e).symm.trans (same e)⟩

/-- A set that shows a cut divides a component. -/
theorem divides_of_shows (inRange : t < c.nCuts) (shows : c.Shows G S t) :
    G.DividesComponent S := by
  obtain ⟨K, component, same⟩ := shows
  obtain ⟨e, crosses⟩ := valid.tree.exists_edge inRange
  obtain ⟨u, v, hu, hv, apart⟩ :=
    valid.three.hasAuxiliaryEdges.exists_apart component ((same e).2 crosses)
  exact ⟨u, v, (component.mem_iff hu).1 hv, apart⟩

/-- Three edges that show a cut are its input edges, up to series. -/
theorem series_of_shows (inRange : t < c.nCuts) (three : G.degree S = 3) (shows : c.Shows G S t) :
    G.SameUpToSeries (c.cutIds G t) (G.boundary S) := by
  have has := valid.three.hasAuxiliaryEdges
  obtain ⟨K, component, same⟩ := shows
  obtain ⟨e, crosses⟩ := valid.tree.exists_edge inRange
  obtain ⟨u, v, hu, hv, apart⟩ := has.exists_apart component ((same e).2 crosses)
  refine (has.inputBoundary_series component three hu hv apart).2.perm ?_ (.refl _)
  rw [← valid.three.map_inputIds]
  refine ((valid.tree.perm_cutEdges inRange).symm.trans (.of_eq ?_)).map _
  simp only [boundary, same]

/-- Each cut of the tree is shown by three edges of the input. -/
theorem exists_shows (inRange : t < c.nCuts) : ∃ S, G.degree S = 3 ∧ c.Shows G S t := by
  have has := valid.three.hasAuxiliaryEdges
  have degree := valid.tree.degree_lower inRange
  obtain ⟨e, crosses⟩ := valid.tree.exists_edge inRange
  generalize side : c.subtree (c.lower t) = X at degree crosses
  obtain ⟨K, component, mem⟩ := G.exists_component ((G.union c.auxiliary).ends e).1
  have closed := has.closed component
  -- The whole cut lies in the component of one of its edges.
  have wide := has.solid.three_le (S := X ∩ K) fun none => none e (by grind [Crosses, closed e])
  have same := same_boundary (G := G.union c.auxiliary) (S := X ∩ K) (T := X)
    (fun e => by grind [Crosses, closed e]) (by omega)
  obtain ⟨S, agrees, le⟩ := has.exists_extension component X
  have equal : S ∩ K = X ∩ K := by ext v; grind
  have shows : c.Shows G S t := ⟨K, component, side ▸ equal ▸ same⟩
  exact ⟨S, Nat.le_antisymm (degree ▸ degree_congr same ▸ le)
    (valid.divides_of_shows inRange shows).three_le, shows⟩

/-- Any edges in series with those of a cut of the tree are a boundary that shows it. -/
theorem shows_of_series (inRange : t < c.nCuts) (same : G.SameUpToSeries (c.cutIds G t) F) :
    ∃ S, (G.boundary S).Perm F ∧ c.Shows G S t := by
  obtain ⟨S, three, shows⟩ := valid.exists_shows inRange
  obtain ⟨T, perm, alike⟩ := (valid.series_of_shows inRange three shows).symm.exists_alike
    (valid.divides_of_shows inRange shows) (.refl _) (by rw [length_boundary, three])
  have shows := valid.shows_of_alike shows alike
  obtain ⟨R, perm, alike⟩ := same.exists_alike (valid.divides_of_shows inRange shows) perm
    (valid.length_cutIds inRange)
  exact ⟨R, perm, valid.shows_of_alike shows alike⟩

/-- The 3-cuts of the input are the cuts of the tree, up to series. -/
theorem threeCut_iff :
    G.IsCut F ∧ F.length = 3 ↔ ∃ t < c.nCuts, G.SameUpToSeries (c.cutIds G t) F := by
  constructor
  · rintro ⟨cut, length⟩
    obtain ⟨S, has⟩ := cut.isBoundary
    have three := (has.degree cut.1).trans length
    obtain ⟨u, v, connected, apart⟩ := valid.three.dividesComponent cut length has
    obtain ⟨K, component, hu⟩ := G.exists_component u
    have ⟨inUnion, _⟩ := valid.three.hasAuxiliaryEdges.inputBoundary_series component three hu
      ((component.mem_iff hu).2 connected) apart
    obtain ⟨t, inRange, same⟩ := valid.tree.exists_cut inUnion
    exact ⟨t, inRange, (valid.series_of_shows inRange three ⟨K, component, same⟩).perm (.refl _)
      (hasBoundary_iff_perm.1 ⟨has, cut.1⟩).symm⟩
  · rintro ⟨t, inRange, same⟩
    obtain ⟨S, perm, shows⟩ := valid.shows_of_series inRange same
    have length := same.length_eq.symm.trans (valid.length_cutIds inRange)
    exact ⟨(valid.divides_of_shows inRange shows).isCut perm length, length⟩

/-- No cut of the input comes up twice in this way. -/
theorem threeCut_unique (ht : t < c.nCuts) (ht' : t' < c.nCuts)
    (first : G.SameUpToSeries (c.cutIds G t) F) (second : G.SameUpToSeries (c.cutIds G t') F) :
    t = t' := by
  have has := valid.three.hasAuxiliaryEdges
  obtain ⟨S, perm, K, component, same⟩ := valid.shows_of_series ht first
  obtain ⟨T, perm', shows⟩ := valid.shows_of_series ht' second
  obtain ⟨K', component', same'⟩ := valid.shows_of_alike shows (alike_of_perm perm' perm)
  obtain ⟨e, crosses⟩ := valid.tree.exists_edge ht
  obtain ⟨e', crosses'⟩ := valid.tree.exists_edge ht'
  obtain ⟨_, _, divided⟩ := has.exists_apart component ((same e).2 crosses)
  obtain ⟨_, _, divided'⟩ := has.exists_apart component' ((same' e').2 crosses')
  have three : G.degree S = 3 := by
    rw [← length_boundary, perm.length_eq, ← first.length_eq, valid.length_cutIds ht]
  cases divided_unique component component' three divided divided'
  exact valid.tree.cut_unique ht ht' fun e => (same e).symm.trans (same' e)

end ValidAll

end Certificate
