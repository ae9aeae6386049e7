use strict;
use warnings;

my %table;
while (my $line = <STDIN>) {
    chomp $line;
    $table{$line} = 1;
}
print scalar(keys %table), "\n";
