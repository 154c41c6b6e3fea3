# Printed by `britton gap`. Read this file, and call UseBritton(G) for a finitely presented group G.
# A running britton then answers =, <, Order, IsConjugate, RepresentativeAction, in, Index and Size.

Britton := rec(program := @PROGRAM@, flags := [ @FLAGS@ ], stream := fail, ticket := 0, busy := false);

Britton.Stop := function()
    local stream;
    stream := Britton.stream;
    Britton.stream := fail;
    if stream <> fail then CloseStream(stream); fi;
end;

# The stream to a britton that waits for a question. One whose question was abandoned is replaced.
Britton.Idle := function()
    local program;
    if Britton.busy or Britton.stream = fail or IsEndOfStream(Britton.stream) then
        Britton.Stop();
        program := Britton.program;
        if IsExecutableFile(program) <> true then
            program := Filename(DirectoriesSystemPrograms(), "britton");
        fi;
        if program <> fail then
            Britton.stream := InputOutputLocalProcess(DirectoryCurrent(), program,
                Concatenation([ "gap", "--serve" ], Britton.flags));
        fi;
        if Britton.stream = fail then
            ErrorNoReturn("britton cannot be started; set Britton.program to its path");
        fi;
    fi;
    return Britton.stream;
end;

# The answer to one question, as its verdict and its text. It is `fail` if britton has ended, or if
# another question was asked from a break loop meanwhile.
Britton.Exchange := function(question)
    local stream, ticket, line, piece, fields;
    stream := Britton.Idle();
    Britton.busy := true;
    Britton.ticket := Britton.ticket + 1;
    ticket := String(Britton.ticket);
    WriteAll(stream, Concatenation(ticket, "|", question, "\n"));
    line := "";
    repeat
        # GAP cannot be interrupted while it reads, so it waits in short spells.
        if ticket <> String(Britton.ticket) then
            return fail;
        elif UNIXSelect([ FileDescriptorOfStream(stream) ], [], [], 0, 100000) > 0 then
            piece := ReadAll(stream);
            if piece = fail then return fail; fi;
            Append(line, piece);
        fi;
    until EndsWith(line, "\n");
    fields := SplitString(line, "|\n");
    if fields[1] <> ticket then return fail; fi;
    Britton.busy := false;
    return [ fields[2], JoinStringsWithSeparator(fields{[ 3 .. Length(fields) ]}, "|") ];
end;

Britton.Text := words -> Concatenation(List(words,
    word -> Concatenation(JoinStringsWithSeparator(List(ExtRepOfObj(word), String), " "), ";")));

Britton.Reply := function(kind, presentation, generators, words)
    local question, reply;
    question := Concatenation(kind, "|", presentation, "|", Britton.Text(generators), "|", Britton.Text(words));
    reply := Britton.Exchange(question);
    if reply = fail then reply := Britton.Exchange(question); fi;
    if reply = fail then ErrorNoReturn("britton has ended without an answer"); fi;
    return reply;
end;

# The answer about some words and a subgroup, in the group of the element `g`.
Britton.Ask := function(kind, g, generators, words)
    local reply;
    reply := Britton.Reply(kind, FamilyObj(g)!.britton, generators, words);
    if reply[1] <> "ok" then ErrorNoReturn("britton: ", reply[1], ": ", reply[2]); fi;
    return reply[2];
end;

Britton.Holds := {kind, g, h} -> Britton.Ask(kind, g, [], [ g, h ]) = "true";

Britton.Count := function(text)
    if text = "infinity" then return infinity; fi;
    return Int(text);
end;

Britton.Serves := g -> IsBound(FamilyObj(g)!.britton);

# GAP itself is quicker for a subgroup whose cosets it has.
Britton.ServesSubgroup := H -> Britton.Serves(One(H)) and not (HasIsWholeFamily(H) and IsWholeFamily(H))
    and not HasCosetTableInWholeGroup(H) and not IsSubgroupOfWholeGroupByQuotientRep(H);

UseBritton := function(G)
    local presentation, reply, family;
    if not IsFpGroup(G) then ErrorNoReturn("UseBritton: <G> must be a finitely presented group"); fi;
    presentation := Concatenation(String(Length(FreeGeneratorsOfFpGroup(G))), "|",
        Britton.Text(RelatorsOfFpGroup(G)));
    reply := Britton.Reply("accept", presentation, [], []);
    if reply[1] <> "ok" then
        Info(InfoWarning, 1, "britton: ", reply[2]);
        return false;
    fi;
    family := FamilyObj(One(G));
    family!.britton := presentation;
    # If GAP has found a way to compare elements already, that stays, and so sets stay sorted.
    if IsElementOfFpGroupFamily(family) then
        if not HasFpElmEqualityMethod(family) then
            SetFpElmEqualityMethod(family, {g, h} -> Britton.Holds("equal", g, h));
        fi;
        if not HasFpElmComparisonMethod(family) then
            SetFpElmComparisonMethod(family, {g, h} -> Britton.Holds("less", g, h));
        fi;
    fi;
    return true;
end;

InstallMethod(Order, "by britton", [ IsElementOfFpGroup ], SUM_FLAGS, function(g)
    if not Britton.Serves(g) then TryNextMethod(); fi;
    return Britton.Count(Britton.Ask("order", g, [], [ g ]));
end);

InstallMethod(IsConjugate, "by britton", IsCollsElmsElms,
        [ IsFpGroup, IsMultiplicativeElementWithInverse, IsMultiplicativeElementWithInverse ], SUM_FLAGS,
function(G, g, h)
    if not Britton.Serves(g) then TryNextMethod(); fi;
    return Britton.Holds("conjugate", g, h);
end);

InstallOtherMethod(RepresentativeActionOp, "by britton", IsCollsElmsElmsX,
        [ IsFpGroup, IsMultiplicativeElementWithInverse, IsMultiplicativeElementWithInverse, IsFunction ],
        SUM_FLAGS,
function(G, g, h, action)
    local word;
    if not Britton.Serves(g) or action <> OnPoints then TryNextMethod(); fi;
    word := Britton.Ask("conjugator", g, [], [ g, h ]);
    if word = "fail" then return fail; fi;
    word := ObjByExtRep(FamilyObj(One(FreeGroupOfFpGroup(G))), List(SplitString(word, "", " "), Int));
    return ElementOfFpGroup(FamilyObj(g), word);
end);

InstallMethod(\in, "by britton", IsElmsColls,
        [ IsMultiplicativeElementWithInverse, IsSubgroupFpGroup and HasGeneratorsOfGroup ], SUM_FLAGS,
function(g, H)
    if not Britton.ServesSubgroup(H) then TryNextMethod(); fi;
    return Britton.Ask("member", g, GeneratorsOfGroup(H), [ g ]) = "true";
end);

InstallMethod(IsSubset, "by britton", IsIdenticalObj,
        [ IsSubgroupFpGroup and HasGeneratorsOfGroup, IsSubgroupFpGroup and HasGeneratorsOfGroup ], SUM_FLAGS,
function(H, K)
    if not Britton.ServesSubgroup(H) then TryNextMethod(); fi;
    return ForAll(GeneratorsOfGroup(K), g -> g in H);
end);

InstallMethod(IndexInWholeGroup, "by britton", [ IsSubgroupFpGroup and HasGeneratorsOfGroup ], SUM_FLAGS,
function(H)
    if not Britton.ServesSubgroup(H) then TryNextMethod(); fi;
    return Britton.Count(Britton.Ask("index", One(H), GeneratorsOfGroup(H), []));
end);

InstallMethod(Size, "by britton", [ IsSubgroupFpGroup and HasGeneratorsOfGroup ], SUM_FLAGS, function(H)
    local orders;
    if not Britton.Serves(One(H)) then TryNextMethod(); fi;
    if IsGroupOfFamily(H) then return Britton.Count(Britton.Ask("size", One(H), [], [])); fi;
    orders := List(GeneratorsOfGroup(H), Order);
    if infinity in orders or Length(orders) <= 1 then return Maximum(Concatenation(orders, [ 1 ])); fi;
    TryNextMethod();
end);

# An idle britton ends by itself when GAP does.
InstallAtExit(function()
    if Britton.busy then Britton.Stop(); fi;
end);
