#!/usr/bin/env perl
# A whole client of Relinear's protocol: the price at which supply meets demand.
use strict;
use warnings;
use JSON::PP;

open my $requests, '<&', 3 or die "Run this with \"relinear run\": $!";
open my $replies, '>&', 3 or die $!;
$_->autoflush(1) for $replies, \*STDOUT;
sub send_line { print {$replies} JSON::PP->new->canonical->encode(shift), "\n" }

send_line({ type => 'hello', protocol => 1, initial => { price => 1 }, data => { income => 100 } });

while (my $line = <$requests>) {
    my $request = decode_json($line);
    my $supply  = 4 * $request->{x}{price};
    my $passes  = ($request->{carry} // 0) + 1;
    print "pass $passes\n";
    send_line({
        type    => 'result',
        targets => { price  => $request->{data}{income} / $supply },
        watch   => { supply => $supply },
        carry   => $passes,
    });
}
