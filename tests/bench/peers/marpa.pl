# Recognises a file of b's with S ::= S S S | S S | 'b', building no values.
use strict;
use warnings;
use Marpa::R2;

my $grammar = Marpa::R2::Grammar->new({
    start     => 'S',
    terminals => ['b'],
    rules     => [ [ S => [qw(S S S)] ], [ S => [qw(S S)] ], [ S => ['b'] ] ],
});
$grammar->precompute();
my $recogniser = Marpa::R2::Recognizer->new({ grammar => $grammar, too_many_earley_items => 0 });
while (my $line = <>) {
    for my $token ($line =~ /\S/g) {
        defined $recogniser->read($token) or exit 1;
    }
}
# A completed rule that began at 0 is a sentence.
exit((grep { $_->[1] < 0 && $_->[2] == 0 } @{ $recogniser->progress() }) ? 0 : 1);
