"""What slabs and shallow shells share: loads across the plane, and Kirchhoff's bending on the walls' grid."""
