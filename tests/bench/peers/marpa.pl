# marpa.pl RULES INPUT recognises words, building no values. RULES is a JSON list of [name, [symbol...]],
# and a word w is the terminal 'w'.
use strict;
use warnings;
use JSON::PP;
use Marpa::R2;

open my $file, '<', shift or die $!;
my $rules   = decode_json(do { local $/; <$file> });
my $grammar = Marpa::R2::Grammar->new({ start => $rules->[0][0], rules => $rules, warnings => 0 });
$grammar->precompute();
my $recogniser = Marpa::R2::Recognizer->new({ grammar => $grammar, too_many_earley_items => 0 });
while (my $line = <>) {
    defined $recogniser->read("'$_'") or exit 1 for split ' ', $line;
}
# A completed rule for the start that began at 0 is a sentence.
my @whole = grep { $_->[1] < 0 && $_->[2] == 0 } @{ $recogniser->progress() };
exit((grep { ($grammar->rule($_->[0]))[0] eq $rules->[0][0] } @whole) ? 0 : 1);
