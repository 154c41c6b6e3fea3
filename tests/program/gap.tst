gap> Read("britton.g");
gap> F := FreeGroup("a", "b");; a := F.1;; b := F.2;;
gap> source := RandomSource(IsMersenneTwister, 1);;
gap> Word := length -> Product([ 1 .. length ], i -> Random(source, [ a, b, a^-1, b^-1 ]), One(F));;
gap> In := {G, word} -> MappedWord(word, [ a, b ], GeneratorsOfGroup(G));;

# A finite group answers as its permutations do.
gap> G := F / [ a^2, b^3, (a * b)^5 ];; P := Group((1,2)(3,4), (1,3,5));;
gap> UseBritton(G); Size(G);
true
60
gap> words := List([ 0 .. 24 ], Word);; pairs := Combinations(words, 2);;
gap> ForAll(words, w -> Order(In(G, w)) = Order(In(P, w)) and IsOne(In(G, w)) = IsOne(In(P, w)));
true
gap> Agree := question -> ForAll(pairs, pair -> question(G, In(G, pair[1]), In(G, pair[2]))
>                                             = question(P, In(P, pair[1]), In(P, pair[2])));;
gap> Agree({K, g, h} -> g = h); Agree(IsConjugate); Agree({K, g, h} -> g in Subgroup(K, [ h ]));
true
true
true
gap> Agree({K, g, h} -> Index(K, Subgroup(K, [ g, h ])));
true
gap> Agree({K, g, h} -> Size(Subgroup(K, [ g ])) + Size(Subgroup(K, [ g, h ])));
true
gap> Agree({K, g, h} -> Subgroup(K, [ g ]) = Subgroup(K, [ h ]));
true
gap> Agree(function(K, g, h)
>     local c;
>     c := RepresentativeAction(K, g, h);
>     return c <> fail and g^c = h;
> end);
true
gap> set := Set(words, w -> In(G, w));;
gap> Length(set) = Length(Set(words, w -> In(P, w))); IsOne(set[1]);
true
true

# An infinite group answers as its matrices do, while the first group is still served.
gap> S := F / [ a^4, a^2 * b^-3 ];; M := Group([ [ 0, -1 ], [ 1, 0 ] ], [ [ 0, -1 ], [ 1, 1 ] ]);;
gap> UseBritton(S); Size(S); IsFinite(S);
true
infinity
false
gap> words := List([ 1 .. 100 ], i -> Word(5));;
gap> ForAll(words, w -> Order(In(S, w)) = Order(In(M, w)));
true
gap> Length(Set(words, w -> In(S, w))) = Length(Set(words, w -> In(M, w)));
true
gap> Index(S, Subgroup(S, [ S.1 * S.2 ])); Index(S, Subgroup(S, [ S.2, S.2^S.1 ])); Order(G.1 * G.2);
infinity
2
5

# Long words and large exponents arrive whole.
gap> B := F / [ b * a * b^-1 * a^-2 ];; UseBritton(B);
true
gap> long := (B.1 * B.2 * B.1^-1 * B.2^-1)^20000;;
gap> long = B.1^-20000; long * B.1 = B.1^-20000;
true
false
gap> L := FreeGroup(IsSyllableWordsFamily, 2);; B := L / [ L.2 * L.1 * L.2^-1 * L.1^-2 ];; UseBritton(B);
true
gap> B.2^100 * B.1 * B.2^-100 = B.1^(2^100); B.2^100 * B.1 * B.2^-100 = B.1^(2^100 + 1);
true
false

# Free groups, the trivial group, and a group that britton is not asked about.
gap> UseBritton(F); a^2 in Subgroup(F, [ a^4, a^6 ]); (a * b)^RepresentativeAction(F, a * b, b * a);
true
true
b*a
gap> T := FreeGroup(0);; UseBritton(T); Size(T);
true
1
gap> C := F / [ a^2, b^3, Comm(a, b) ];; Order(C.1 * C.2); C.1 in Subgroup(C, [ C.2 ]); Size(C);
6
false
6
gap> UseBritton(C); Order(C.2 * C.1); C.1 * C.2 = C.2 * C.1;
true
6
true

# Subgroups that GAP has made from coset tables work as before.
gap> Set(LowIndexSubgroupsFpGroup(G, 6), H -> [ Index(G, H), One(G) in H, IsSubset(G, H) ]);
[ [ 1, true, true ], [ 5, true, true ], [ 6, true, true ] ]

# A refusal is `false`, and a limit is an error after which all goes on.
gap> SetInfoLevel(InfoWarning, 0);
gap> UseBritton(F / [ a^101, b^103, (a * b)^107 ]);
false
gap> UseBritton(SymmetricGroup(3));
Error, UseBritton: <G> must be a finitely presented group
gap> RepresentativeAction(B, B.1 * B.2, (B.1 * B.2)^(B.1^(B.2^-(10^30))));
Error, britton: limit: this does not fit the memory budget: it needs at least 256 TiB, with 2 GiB allowed
gap> IsConjugate(B, B.1, B.1^2); IsConjugate(B, B.1, B.1^3); Size(Subgroup(B, [ B.1, B.2^2 ]));
true
false
infinity
