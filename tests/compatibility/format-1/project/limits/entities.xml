<!DOCTYPE r [<!ENTITY a "0123456789"><!ENTITY b "&a;&a;&a;&a;&a;&a;">]>
<r><a>&b;&b;&b;&b;</a></r>
